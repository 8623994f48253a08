"""Reading what people type or paste: outlines, times and addresses."""
