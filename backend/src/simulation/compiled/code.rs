//! Machine code in memory, and the only `unsafe` that running it needs.

#![allow(unsafe_code)]

use std::error::Error;
use std::mem::ManuallyDrop;

use cranelift_codegen::Context;
use cranelift_codegen::ir::AbiParam;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::settings::{self, Configurable};
use cranelift_jit::{JITBuilder, JITModule};
use cranelift_module::{Module, default_libcall_names};

use super::emit::emit;
use super::plan::Plan;

const SETTINGS: [(&str, &str); 4] = [
    // The graph is simplified already. Cranelift's optimizer would only slow the start.
    ("opt_level", "none"),
    ("enable_verifier", "false"),
    // A frame of many pages must not step over the stack's guard.
    ("enable_probestack", "true"),
    ("probestack_strategy", "inline"),
];

type Entry = unsafe extern "C" fn(state: *mut u64, cycles: u64) -> u64;

/// A plan, compiled. See [`emit`] for what it does.
pub(super) struct Code {
    entry: Entry,
    state_words: usize,
    _pages: Pages,
}

impl Code {
    pub fn new(plan: &Plan, ticks: bool) -> Result<Self, Box<dyn Error>> {
        let mut settings = settings::builder();
        SETTINGS.iter().try_for_each(|(name, value)| settings.set(name, value))?;
        let isa = cranelift_native::builder()?.finish(settings::Flags::new(settings))?;
        let builder = JITBuilder::with_isa(isa, default_libcall_names());
        let mut pages = Pages(ManuallyDrop::new(JITModule::new(builder)));
        let module = &mut *pages.0;

        let mut context = Context::new();
        let signature = &mut context.func.signature;
        *signature = module.make_signature();
        signature.params = vec![AbiParam::new(I64); 2];
        signature.returns = vec![AbiParam::new(I64)];
        let id = module.declare_anonymous_function(signature)?;
        emit(plan, ticks, &mut context.func, module.target_config());
        module.define_function(id, &mut context)?;
        module.finalize_definitions()?;

        let address = module.get_finalized_function(id);
        // SAFETY: it has that signature, in the host's C convention. All Cranelift's hosts have
        // 64-bit pointers.
        let entry = unsafe { std::mem::transmute::<*const u8, Entry>(address) };
        Ok(Self { entry, state_words: plan.words.len(), _pages: pages })
    }

    #[inline]
    pub fn call(&self, state: &mut [u64], cycles: u64) -> u64 {
        assert_eq!(state.len(), self.state_words);
        // SAFETY: the pages are alive. The code touches only the plan's slots, which lie in `state`,
        // and it masks every address to the depth of its memory.
        unsafe { (self.entry)(state.as_mut_ptr(), cycles) }
    }
}

/// Frees the code, which a `JITModule` by itself would leak.
struct Pages(ManuallyDrop<JITModule>);

impl Drop for Pages {
    fn drop(&mut self) {
        // SAFETY: the module is not used again, and its one function goes with the same `Code`.
        unsafe { ManuallyDrop::take(&mut self.0).free_memory() }
    }
}
