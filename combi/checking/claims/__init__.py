"""What is claimed, and of which map. `plan` says which claims a run takes."""
