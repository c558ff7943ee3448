"""What results share: bases, tables and traces, and how they compare and are saved."""
