"""What a report says, whatever the format."""
