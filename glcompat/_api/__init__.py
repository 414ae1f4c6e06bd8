"""Entry points by subject: convert, validate, record."""
