"""The two promises: released interfaces keep working, and saved files keep opening."""
