"""What must hold of any table once it is read. The checks know nothing of how its reading was guessed."""
