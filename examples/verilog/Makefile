# `make` exports the core, lints the design and runs its testbench.

GLOWCAST ?= glowcast
SOURCES := out/led-interface.v bar_graph.v

.PHONY: all lint test
all: lint test

lint: $(SOURCES)
	verilator --lint-only -Wall --top-module bar_graph $^

test: $(SOURCES) bar_graph_tb.v
	iverilog -g2005 -o out/bench.vvp $^
	vvp out/bench.vvp

out/led-interface.v: Makefile
	"$(GLOWCAST)" export led-interface --size 32x8 --out out
