//! Boards for the glowcast designs, and the flow from Verilog to a bitstream.
