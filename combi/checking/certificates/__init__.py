"""What a certification stores: certificates and checkpoints, and how they are checked."""
