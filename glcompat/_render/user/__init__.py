"""Drawing with the application's own shaders. docs/shaders.md describes the routes that a draw can take."""
