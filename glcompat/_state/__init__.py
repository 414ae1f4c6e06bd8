"""Plain data, one instance per context. Nothing here calls the driver."""
