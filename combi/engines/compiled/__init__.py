"""From a circuit of Bits to machine code that runs it on up to 512 objects at a time."""
