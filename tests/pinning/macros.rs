//! The macros with which each release's test names its public items. They call that test's `any`.

/// Each function takes these arguments and gives this result.
macro_rules! functions {
    ($($(<$owner:ty>::)? $($name:ident)::+ ($($argument:ty),*) $(-> $result:ty)?;)*) => {
        $(let _: ($($result)?) = $(<$owner>::)? $($name)::+($(any::<$argument>()),*);)*
    };
}

/// A struct has these fields. Without `..` it has no others, as callers can build it.
macro_rules! fields {
    ($($name:ident)::+ { $($field:ident: $kind:ty),* } $($rest:tt)?) => {
        let $($name)::+ { $($field,)* $($rest)? } = any();
        $(let _: $kind = $field;)*
    };
}

/// An enum has these variants. Without `..` it has no others, as callers can match it in full.
macro_rules! variants {
    ($name:ty { $($variant:ident $(($($tuple:tt)*))? $({$($named:tt)*})?),* } $(.. $($open:lifetime)?)?) => {{
        type It = $name;
        match any::<It>() {
            $(It::$variant $(($($tuple)*))? $({$($named)*})? => {})*
            $($($open)? _ => {})?
        }
    }};
}

/// Each type has these traits.
macro_rules! traits {
    ([$($bounds:tt)*] $($kind:ty),*) => {{
        fn has<T: $($bounds)*>() {}
        $(has::<$kind>();)*
    }};
}
