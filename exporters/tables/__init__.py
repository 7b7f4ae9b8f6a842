"""Schedules and summaries as rows, CSV and Excel."""
