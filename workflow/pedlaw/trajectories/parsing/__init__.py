"""What the formats share: finding a table's layout and columns, and turning cells to numbers."""
