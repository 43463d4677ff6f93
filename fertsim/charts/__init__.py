"""Results as charts. A chart is plain data, drawn by a page and written into documents alike."""
