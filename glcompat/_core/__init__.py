"""What holds the layers together: declarations, contexts and patching."""
