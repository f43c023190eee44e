"""Reading and writing files: tables, weather records, logs and YAML."""
