#include "gltf/compare.h"

struct pair {
    struct document before, after;
};

/* The members whose keys are in `others` are left to the caller. */
static void compare_members(const cJSON *was, const cJSON *is, const char *others)
{
    for (int turn = 0; turn < 2; turn++) {
        const cJSON *owner = turn ? is : was, *member;
        cJSON_ArrayForEach(member, owner)
        {
            const cJSON *other = cJSON_GetObjectItemCaseSensitive(turn ? was : is, member->string);
            require(strstr(others, format(" %s ", member->string)) ||
                        cJSON_Compare(member, other, true),
                    "\"%s\" differs: %s and %s", member->string, json_text(was), json_text(is));
        }
    }
}

/* Compares values at the listed elements, or with NULL, at all. */
static void compare_accessors(struct pair pair, const cJSON *was, const cJSON *is,
                              const struct numbers *listed)
{
    require(is, "%s is lost", was->string);
    compare_members(item_of(pair.before, "accessors", was), item_of(pair.after, "accessors", is),
                    " bufferView byteOffset count sparse min max normalized ");
    const struct numbers a = accessor_of(pair.before, was), b = accessor_of(pair.after, is);
    const size_t count = listed ? 3 * (size_t)listed[0].count : (size_t)a.count, width = a.width;
    assert_int_equal(count, listed ? 3 * listed[1].count : b.count);
    for (size_t i = 0; i < count; i++) {
        const size_t from = listed ? (size_t)listed[0].values[i] : i,
                     to = listed ? (size_t)listed[1].values[i] : i;
        require(to < (size_t)b.count &&
                    !memcmp(a.values + from * width, b.values + to * width, width * sizeof(double)),
                "%s differs at %zu", was->string, i);
    }
}

static void compare_attributes(struct pair pair, const cJSON *was, const cJSON *is,
                               const struct numbers *corners)
{
    const cJSON *attribute;
    cJSON_ArrayForEach(attribute, was) compare_accessors(
        pair, attribute, look_up(is, attribute->string), corners->count ? corners : NULL);
}

static void compare_primitives(struct pair pair, const cJSON *was, const cJSON *is)
{
    const struct numbers corners[] = {corners_of(pair.before, was), corners_of(pair.after, is)};
    compare_members(was, is,
                    corners->count ? " attributes indices material mode targets "
                                   : " attributes indices targets ");
    compare_attributes(pair, find(was, "attributes"), find(is, "attributes"), corners);
    for (int t = 0; t < cJSON_GetArraySize(look_up(was, "targets")); t++)
        compare_attributes(pair, find(was, format("targets.%d", t)),
                           find(is, format("targets.%d", t)), corners);
    if (look_up(was, "material"))
        compare_members(item_of(pair.before, "materials", find(was, "material")),
                        item_of(pair.after, "materials", find(is, "material")),
                        " occlusionTexture ");
}

static void compare_node(struct pair pair, const cJSON *was, const cJSON *is)
{
    compare_members(was, is, " mesh ");
    if (!look_up(was, "mesh"))
        return;
    was = item_of(pair.before, "meshes", find(was, "mesh"));
    is = item_of(pair.after, "meshes", find(is, "mesh"));
    compare_members(was, is, " primitives ");
    const int count = cJSON_GetArraySize(find(was, "primitives"));
    assert_int_equal(cJSON_GetArraySize(find(is, "primitives")), count);
    for (int p = 0; p < count; p++)
        compare_primitives(pair, find(was, format("primitives.%d", p)),
                           find(is, format("primitives.%d", p)));
}

static void compare_image(struct pair pair, const cJSON *was, const cJSON *is)
{
    const struct pt_file a = image_of(pair.before, was), b = image_of(pair.after, is);
    compare_members(was, is, " uri bufferView mimeType ");
    require(a.size == b.size && !memcmp(a.data, b.data, a.size), "an image has other bytes");
}

static void compare_skin(struct pair pair, const cJSON *was, const cJSON *is)
{
    compare_members(was, is, " inverseBindMatrices ");
    if (look_up(was, "inverseBindMatrices"))
        compare_accessors(pair, find(was, "inverseBindMatrices"),
                          look_up(is, "inverseBindMatrices"), NULL);
}

static void compare_animation(struct pair pair, const cJSON *was, const cJSON *is)
{
    compare_members(was, is, " samplers ");
    is = find(is, "samplers")->child;
    for (was = find(was, "samplers")->child; was; was = was->next, is = is->next) {
        require(is, "a sampler is lost");
        compare_members(was, is, " input output ");
        compare_accessors(pair, find(was, "input"), find(is, "input"), NULL);
        compare_accessors(pair, find(was, "output"), find(is, "output"), NULL);
    }
}

static void compare_plain(struct pair pair, const cJSON *was, const cJSON *is)
{
    (void)pair;
    compare_members(was, is, "");
}

void assert_nothing_lost(struct document before, struct document after)
{
    static const struct {
        const char *key;
        void (*compare)(struct pair pair, const cJSON *was, const cJSON *is);
    } tables[] = {{"nodes", compare_node},     {"images", compare_image},
                  {"skins", compare_skin},     {"animations", compare_animation},
                  {"textures", compare_plain}, {"samplers", compare_plain}};
    compare_members(
        before.json, after.json,
        " accessors animations buffers bufferViews extensionsRequired extensionsUsed images "
        "materials meshes nodes samplers skins textures ");
    for (size_t t = 0; t < PT_COUNT(tables); t++) {
        const cJSON *was = look_up(before.json, tables[t].key),
                    *is = look_up(after.json, tables[t].key);
        for (int i = 0; i < cJSON_GetArraySize(was); i++)
            tables[t].compare((struct pair){before, after}, cJSON_GetArrayItem(was, i),
                              find(is, format("%d", i)));
    }
    const cJSON *used = look_up(before.json, "extensionsUsed"), *name;
    cJSON_ArrayForEach(name, used)
        assert_contains(json_text(find(after.json, "extensionsUsed")), json_text(name));
}
