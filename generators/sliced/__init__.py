"""The same objects, bit-sliced: one `Bit` holds one cell of many objects, a lane for each.

Code over Bits uses only & | ^ ~ and never branches on data, so running it once records a
circuit, which the compiled engine turns into vector code.
"""
