"""Programs, buffers and draws: the only code that draws with the driver."""
