"""Everything that a user writes or supplies: cases, units, tables and records."""
