"""From a project file and its standard to the model."""
