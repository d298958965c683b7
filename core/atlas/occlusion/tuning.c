/* Printed by `make fit-denoiser`. */
#include "atlas/occlusion/tuning.h"

const struct pt_ao_tuning pt_ao_fitted_tuning = {
    .widths = {1.82F, 1.14F, 0.466F, 0.176F},
    .full_run = 9.57F,
    .run_power = 0.873F,
    .tension = 0.0522F,
    .leverage_gains = {2.47F, 8.62F, 11.3F},
    .noise_scale = 0.34F,
    .convergence = 1.4F,
    .tile_noise = 0.00758F,
    .texel_noise = 0.0053F,
    .tolerance_growth = 1.98F,
    .widening = 1.61F,
    .blur_limits = {0.00485F, 0.0182F, 0.0258F},
    .noise_in_gap = 0.442F,
    .noise_in_detail = 0.245F,
    .most_detail = 1.14F,
};
