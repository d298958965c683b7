/* The denoiser's constants. `make fit-denoiser` finds them anew, and prints tuning.c. */
#ifndef PT_ATLAS_OCCLUSION_TUNING_H
#define PT_ATLAS_OCCLUSION_TUNING_H

/* How often a texel's filter can be narrowed. */
enum { PT_AO_ROUNDS = 3 };

/* All are floats above 0, and those of noise are for the default samples. */
struct pt_ao_tuning {
    float widths[PT_AO_ROUNDS + 1]; /* of the filter in texels, after each narrowing */
    /* In a run of fewer texels than the first, they shrink as its length to the second's power. */
    float full_run, run_power;
    float tension;                      /* steadies the ends of the filter's runs */
    float leverage_gains[PT_AO_ROUNDS]; /* what each narrowing multiplies a small leverage by */
    /* The mean of n rays of the lattice, where the occlusion is a, has a variance of about
     * a (1 - a) noise_scale / n^convergence. */
    float noise_scale, convergence;
    /* The root mean square of the noise that may be left in a whole tile, and in any one texel that
     * stays at its first rays. */
    float tile_noise, texel_noise;
    /* A texel stays at a level while its variance is within the tolerance, which grows by this at
     * each. At 2 the tile's error would be least for its rays; at 1 it would be even. */
    float tolerance_growth;
    /* A filter blurs if it differs from a wider one by its limit, beyond the share of its noise
     * that the two would differ by anyway. */
    float widening, blur_limits[PT_AO_ROUNDS], noise_in_gap;
    /* The result goes from the wider filter's toward the narrower's, by up to `most_detail` of the
     * way, as their gap outgrows this share of the noise. */
    float noise_in_detail, most_detail;
};

extern const struct pt_ao_tuning pt_ao_fitted_tuning;

#endif
