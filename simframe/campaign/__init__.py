"""Campaigns: jobs, their records on disk, and the tables that come from those."""
