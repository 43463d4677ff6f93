"""From a grid of cells to tables: figures with their labels."""
