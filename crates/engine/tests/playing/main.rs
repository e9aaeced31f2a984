//! The engine, played as a host would play it.

mod arpeggios;
mod hands;
mod patterns;
mod properties;
mod rig;
mod seeking;
mod shrink;
mod studio;

#[global_allocator]
static ALLOCATOR: nice_assert_no_alloc::AllocDisabler = nice_assert_no_alloc::AllocDisabler;
