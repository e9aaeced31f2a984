//! Subnormal samples slow down whatever comes after us, so they are set to zero.

#[inline(always)]
pub(crate) fn flush(audio: &mut [&mut [f32]]) {
    // SAFETY: the processor has just said that it has AVX.
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx") && unsafe { is_surely_silent(audio) } {
        return;
    }
    rewrite(audio);
}

/// Ahead of a synth the input is all zeros, which is quicker to see than to rewrite. This sees it in
/// blocks that are a multiple of 64 samples, as most are.
#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx")]
fn is_surely_silent(audio: &[&mut [f32]]) -> bool {
    use std::arch::x86_64::{
        _mm256_castps_si256, _mm256_loadu_ps, _mm256_or_ps, _mm256_setzero_ps, _mm256_testz_si256,
    };
    let mut bits = _mm256_setzero_ps();
    for samples in audio {
        let (pieces, []) = samples.as_chunks::<64>() else { return false };
        for piece in pieces {
            for eight in piece.as_chunks::<8>().0 {
                // SAFETY: it reads eight samples.
                bits = _mm256_or_ps(bits, unsafe { _mm256_loadu_ps(eight.as_ptr()) });
            }
        }
    }
    _mm256_testz_si256(_mm256_castps_si256(bits), _mm256_castps_si256(bits)) == 1
}

#[inline(never)]
fn rewrite(audio: &mut [&mut [f32]]) {
    for samples in audio {
        for sample in samples.iter_mut() {
            *sample = if sample.abs() < f32::MIN_POSITIVE { 0.0 } else { *sample };
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_subnormal_becomes_zero_wherever_it_is_and_the_smallest_normal_stays() {
        let places = [128, 150].into_iter().flat_map(|length| (0..length).map(move |at| (length, at)));
        for (length, at) in places {
            for (sample, left) in [(1e-40, 0.0), (-1.2e-38, -1.2e-38)] {
                let mut channels = [[0.0; 150]; 2];
                channels[at % 2][at] = sample;
                super::flush(&mut channels.each_mut().map(|channel| &mut channel[..length]));
                assert_eq!(channels[at % 2][at], left, "at {at} of {length}");
            }
        }
    }
}
