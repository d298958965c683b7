/* A card above a floor, which lets some of the light through. */
#include "ao/scenes.h"
#include "gltf/stage.h"

#define TEXTURE \
    ",'textures':[{'source':0,'sampler':0}],'images':[{'uri':'alpha.png'}],'samplers':[{%s}]"

static const double blocked = 1 - UNDER_THE_SQUARE;

static void write_card(const char *material, const char *sampler)
{
    WRITE_STAGE(material, format(TEXTURE, sampler), prop_node("floor", SQUARE, 0, 0, 0, ""),
                prop_node("card", OTHER_SQUARE, 0, 1, 0, ""));
}

/* The share of the card's shade that is left, at the middle of the floor. */
static double shade_of(const char *material, const char *sampler)
{
    write_card(material, sampler);
    return (1 - occlusion_at(BAKE_STAGE("ao.samples=1024"), 0, 0, 0)) / blocked;
}

/* Its left half has the first alpha, and its right half the second. Red is the opposite. */
static void write_halves(float left, float right)
{
    write_texels("alpha.png", 2, (float[]){1 - left, 0, 0, left, 1 - right, 0, 0, right});
}

static const char *textured(const char *members, const char *info)
{
    return format("'name':'leaf',%s,'pbrMetallicRoughness':{'baseColorTexture':{'index':0%s}}",
                  members, info);
}

TEST(a_mask_cuts_out_at_its_cut_off)
{
    const char *nearest = "'magFilter':9728";
    write_halves(0.3F, 0.7F);
    assert_near(shade_of(textured("'alphaMode':'OPAQUE'", ""), nearest), 1, 0.02);
    assert_null(strstr(said(), "light passes"));
    assert_near(shade_of(textured("'alphaMode':'MASK'", ""), nearest), 0.5, 0.02);
    assert_contains(said(), "light passes through \"leaf\"");
    assert_near(shade_of(textured("'alphaMode':'MASK','alphaCutoff':0.2", ""), nearest), 1, 0.02);
    assert_near(shade_of(textured("'alphaMode':'MASK','alphaCutoff':0.8", ""), nearest), 0, 0.01);
}

TEST(the_texture_is_read_as_a_viewer_reads_it)
{
    const char *mask = "'alphaMode':'MASK'",
               *shifted =
                   ",'extensions':{'KHR_texture_transform':{'offset':[1,0],'scale':[0.4,1]}}";
    write_halves(0, 1);
    assert_near(shade_of(textured(mask, shifted), "'magFilter':9728"), 0, 0.01);
    assert_near(shade_of(textured(mask, shifted), "'wrapS':33071"), 1, 0.02);
    assert_near(shade_of(textured(mask, shifted), "'wrapS':33648"), 1, 0.02);
    /* The side toward +X is solid, so the shade is deeper there. */
    write_card(textured(mask, ""), "'wrapS':33071");
    const struct document baked = BAKE_STAGE("ao.samples=256");
    assert_true(occlusion_at(baked, 0.5, 0, 0) < occlusion_at(baked, -0.5, 0, 0) - 0.15);
}

TEST(blending_and_transmission_let_a_share_through)
{
    write_halves(0.2F, 0.6F);
    assert_near(
        shade_of("'alphaMode':'BLEND','pbrMetallicRoughness':{'baseColorFactor':[1,1,1,0.25]}", ""),
        0.25, 0.02);
    assert_near(shade_of(textured("'alphaMode':'BLEND'", ""), ""), 0.4, 0.02);
    const char *glass = "'extensions':{'KHR_materials_transmission':{'transmissionFactor':";
    assert_near(shade_of(format("%s0.7}}", glass), ""), 0.3, 0.02);
    assert_near(shade_of(format("%s1}}", glass), ""), 0, 0.005);
    assert_near(shade_of(format("%s1,'transmissionTexture':{'index':0}}}", glass), ""), 0.4, 0.02);
}

TEST(layers_multiply_and_fade)
{
    const char *half = "'alphaMode':'BLEND','pbrMetallicRoughness':{'baseColorFactor':[1,1,1,0.5]}",
               *wide = ",'scale':[50,1,50]";
    WRITE_STAGE(half, "", prop_node("floor", SQUARE, 0, 0, 0, ""),
                prop_node("pane", OTHER_SQUARE, 0, 1, 0, wide),
                prop_node("pane", OTHER_SQUARE, 0, 1.1, 0, wide));
    assert_near(occlusion_at(BAKE_STAGE("ao.cast_only=pane"), 0, 0, 0), 0.25, 0.01);
    /* With an even fade to twice its height, an endless solid roof takes a quarter of the light. */
    WRITE_STAGE(half, "", prop_node("floor", SQUARE, 0, 0, 0, ""),
                prop_node("pane", OTHER_SQUARE, 0, 1, 0, wide));
    assert_near(
        occlusion_at(BAKE_STAGE("ao.cast_only=pane", "ao.max_distance=2", "ao.falloff=1"), 0, 0, 0),
        1 - 0.25 / 2, 0.01);
}

TEST(an_obj_has_its_opacity_in_a_factor_or_a_map)
{
    const char *card = format("mtllib card.mtl\nusemtl card\n%s",
                              quad(V(-0.5, 1, 1.5), V(2, 0, 0), V(0, 0, -2), WHOLE));
    write_texels("grey.png", 2, (float[]){0, 0, 0, 1, 0.6F, 0.6F, 0.6F, 1});
    const char *const statements[] = {"d 0.3", "map_d grey.png"};
    for (size_t i = 0; i < PT_COUNT(statements); i++) {
        write_text("card.mtl", format("newmtl card\n%s\n", statements[i]));
        assert_near(sample_bilinear(bake_ao(floor_quad(), card, 32, ""), 0.5, 0.5),
                    1 - 0.3 * blocked, 0.015);
    }
}

TEST(what_cannot_be_honoured_is_named)
{
    assert_near(shade_of(textured("'alphaMode':'MASK'", ""), ""), 1, 0.02);
    assert_contains(said(), "what the texture \"alpha.png\" cuts out casts shade all the same");
    write_halves(0, 1);
    BAKE_STAGE("ao.method=shadow_maps", "ao.samples=8");
    assert_contains(said(), "with shadow maps, cut-out and clear materials shade as solids do");
    BAKE_STAGE("ao.method=disks", "ao.disks=50");
    assert_contains(said(), "with disks, cut-out");
}

TEST(a_real_tree_is_as_light_as_in_cycles)
{
    assert_ok(bake_named("ao", "size=384", "ao.samples=4",
                         format("model.path=%s", data_path("assets/tree/scene.gltf")), NULL));
    assert_near(mean_of(load_picture("ao.png"), 0), 0.48, 0.04);
}

RUN_TESTS(CASE(a_mask_cuts_out_at_its_cut_off), CASE(the_texture_is_read_as_a_viewer_reads_it),
          CASE(blending_and_transmission_let_a_share_through), CASE(layers_multiply_and_fade),
          CASE(an_obj_has_its_opacity_in_a_factor_or_a_map), CASE(what_cannot_be_honoured_is_named),
          CASE(a_real_tree_is_as_light_as_in_cycles))
