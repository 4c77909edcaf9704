"""The charging stations of a map: where they are, what their tags say, and which can matter."""
