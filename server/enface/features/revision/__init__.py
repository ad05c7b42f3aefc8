"""Records and history: what each translation was made from."""
