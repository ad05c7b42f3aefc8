"""Work on a whole project, for a command or for the child process."""
