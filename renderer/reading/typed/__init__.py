"""Text with a field to a line: what people type or paste, MarcEdit's and Aleph's."""
