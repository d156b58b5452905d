//! The Verilog printer: what it refuses, and that what it prints means what the Rust does.

/// Declares a block with three 8-bit inputs, a 16-bit output, and any more fields.
macro_rules! circuit {
    ($name:ident $(, $field:ident: $type:ty)*) => {
        #[derive(LogicBlock, Default)]
        struct $name {
            pub clock: Signal<In, Clock>,
            pub a: Signal<In, Bits<8>>,
            pub b: Signal<In, Bits<8>>,
            pub m: Signal<In, Bits<8>>,
            pub y: Signal<Out, Bits<16>>,
            $($field: $type,)*
        }

        impl $name {
            fn connected() -> Self {
                let mut block = Self::default();
                block.clock.connect();
                block.a.connect();
                block.b.connect();
                block.m.connect();
                block
            }
        }
    };
}

#[cfg(feature = "tools")]
mod icarus;
mod refusals;
