//! The model's parameters as the host sees them.

use alberti_model::{GlobalParam, ParamId, Spec, TrackParam, Value};
use nice_plug::params::InternalParamMut;
use nice_plug::plugin::ParamValue;
use nice_plug::prelude::*;
use std::sync::Arc;

/// The free rate's raw values in one hertz.
const HERTZ: f32 = 100.0;

/// One host parameter. Its value here is the only copy; the engine and the editor both read it.
pub(crate) enum HostParam {
    Switch(BoolParam),
    Stepped(IntParam),
    /// The free rate, which needs a logarithmic knob.
    Hertz(FloatParam),
}

/// Evaluates `$body` with `$param` bound to whichever kind of parameter it is.
macro_rules! with_param {
    ($host_param:expr, $param:ident => $body:expr) => {
        match $host_param {
            $crate::params::HostParam::Switch($param) => $body,
            $crate::params::HostParam::Stepped($param) => $body,
            $crate::params::HostParam::Hertz($param) => $body,
        }
    };
}
pub(crate) use with_param;

fn from_hertz(hertz: f32) -> i32 {
    (hertz * HERTZ).round() as i32
}

/// The very float that the framework's own rounding gives, so that a state saves as it was loaded.
fn to_hertz(raw: i32) -> f32 {
    raw as f32 * HERTZ.recip()
}

impl HostParam {
    /// `changed` is called, on any thread, whenever the value moves.
    pub(crate) fn new(id: ParamId, changed: impl Fn() + Send + Sync + 'static) -> Self {
        let (name, spec) = (id.name(), id.spec());
        let Spec { min, max, default, .. } = spec;
        if spec.is_switch() {
            let param = BoolParam::new(name, default != 0);
            let param = if id == ParamId::Global(GlobalParam::Bypass) { param.make_bypass() } else { param };
            return Self::Switch(
                param
                    .with_value_to_string(Arc::new(move |on| spec.text(on.raw())))
                    .with_string_to_value(Arc::new(move |text| spec.parse(text).map(bool::clamped)))
                    .with_callback(Arc::new(move |_| changed())),
            );
        }
        if let ParamId::Track(_, TrackParam::FreeRate) = id {
            let range = FloatRange::Skewed { min: to_hertz(min), max: to_hertz(max), factor: 0.3 };
            return Self::Hertz(
                FloatParam::new(name, to_hertz(default), range)
                    .with_step_size(to_hertz(1))
                    .with_value_to_string(Arc::new(move |hertz| spec.text(from_hertz(hertz))))
                    .with_string_to_value(Arc::new(move |text| spec.parse(text).map(to_hertz)))
                    .with_callback(Arc::new(move |_| changed())),
            );
        }
        Self::Stepped(
            IntParam::new(name, default, IntRange::Linear { min, max })
                .with_value_to_string(Arc::new(move |raw| spec.text(raw)))
                .with_string_to_value(Arc::new(move |text| spec.parse(text)))
                .with_callback(Arc::new(move |_| changed())),
        )
    }

    /// The raw value in force, with any modulation.
    pub(crate) fn played(&self) -> i32 {
        match self {
            Self::Switch(param) => param.value().raw(),
            Self::Stepped(param) => param.value(),
            Self::Hertz(param) => from_hertz(param.value()),
        }
    }

    /// The raw value as it is set and saved.
    pub(crate) fn get(&self) -> i32 {
        match self {
            Self::Switch(param) => param.unmodulated_plain_value().raw(),
            Self::Stepped(param) => param.unmodulated_plain_value(),
            Self::Hertz(param) => from_hertz(param.unmodulated_plain_value()),
        }
    }

    /// The value as it is set and saved, as a share of its range.
    pub(crate) fn share(&self) -> f64 {
        with_param!(self, param => param.unmodulated_normalized_value()).into()
    }

    /// Sets a raw value that is in range, without telling the host. The framework's own setter
    /// exists only while the editor is open and takes effect a block later, which is too little
    /// for a footswitch and would let a preset's parameters trail its patterns.
    pub(crate) fn set(&self, raw: i32) {
        // SAFETY: these only store to atomics and call our callback. They are marked unsafe
        // because the host is not told; `Store::report` sees to that.
        unsafe {
            match self {
                Self::Switch(param) => param._internal_set_plain_value(raw != 0),
                Self::Stepped(param) => param._internal_set_plain_value(raw),
                Self::Hertz(param) => param._internal_set_plain_value(to_hertz(raw)),
            };
        }
    }

    /// The raw value that a saved state holds, if it is of this parameter's kind.
    pub(crate) fn read(&self, saved: &ParamValue) -> Option<i32> {
        match (self, saved) {
            (Self::Switch(_), ParamValue::Bool(on)) => Some(on.raw()),
            (Self::Stepped(_), ParamValue::I32(raw)) => Some(*raw),
            (Self::Hertz(_), ParamValue::F32(hertz)) => Some(from_hertz(*hertz)),
            _ => None,
        }
    }
}
