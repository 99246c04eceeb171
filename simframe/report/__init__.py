"""What people read of a campaign: CSV tables, the closing table, figures and the page."""
