"""Reading weather records. Nothing here knows of links."""
