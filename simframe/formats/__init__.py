"""Readers and writers of graph files, one module for each format."""
