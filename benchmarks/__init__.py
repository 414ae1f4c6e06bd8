"""glcompat against PyOpenGL on a compatibility context, side by side. Run `python -m benchmarks`."""
