"""The habits of shops and delivery programs that write a table of stops."""
