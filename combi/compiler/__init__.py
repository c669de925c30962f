"""From a circuit of Bits to machine code that runs it on 512 objects at a time."""
