# Written by the pipeline: how the config of these results differs from config.yaml.
{}
