"""What people read. All of it can be made again from the events."""
