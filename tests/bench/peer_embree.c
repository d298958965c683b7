/* Occlusion by Embree, with none of proctex's code.
 *
 *   peer_embree MESH.obj MAP.png [MAX_DISTANCE]     the map's error at 20,000 texels of 2,048 rays
 *   peer_embree --bake MESH.obj SIZE RAYS OUT.png   a plain bake, to time
 *
 * The truth is cosine-weighted visibility at a texel's centre, with both sides of every triangle
 * solid. A ray that a smooth normal would send through its own triangle is mirrored in it. Texels
 * that see nearly only back faces are buried, and not scored. */
#include <embree3/rtcore.h>
#include <math.h>
#include <png.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { SCORED_TEXELS = 20000, TRUE_RAYS = 2048 };

struct vec {
    float x, y, z;
};

struct corner {
    struct vec position, uv, normal;
};

struct texel {
    struct vec position, normal, face;
    int covered;
};

struct mesh {
    struct corner *corners;
    size_t count;
    float offset; /* of a ray's start */
    RTCScene scene;
};

/* a + b times the factor */
static struct vec step(struct vec a, struct vec b, float factor)
{
    return (struct vec){a.x + b.x * factor, a.y + b.y * factor, a.z + b.z * factor};
}

static float dot(struct vec a, struct vec b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static struct vec cross(struct vec a, struct vec b)
{
    return (struct vec){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

static struct vec unit(struct vec a)
{
    return step((struct vec){0}, a, 1 / sqrtf(dot(a, a) + 1e-38F));
}

static struct vec normal_of(struct vec a, struct vec b, struct vec c)
{
    return cross(step(b, a, -1), step(c, a, -1));
}

static unsigned hash(unsigned number)
{
    number *= 2654435761U;
    number = (number ^ number >> 15) * 2246822519U;
    return number ^ number >> 13;
}

_Noreturn static void die(const char *what)
{
    fprintf(stderr, "peer_embree: %s\n", what);
    exit(2);
}

static void *zeros(size_t count, size_t size)
{
    void *memory = calloc(count + 1, size);
    if (!memory)
        die("out of memory");
    return memory;
}

/* Only what proctex writes: triangles as v/vt/vn. */
static void read_obj(const char *path, struct mesh *mesh)
{
    FILE *file = fopen(path, "r");
    char line[512];
    size_t lines = 0, counts[3] = {0};
    if (!file)
        die("cannot open the mesh");
    while (fgets(line, sizeof line, file))
        lines++;
    rewind(file);
    struct vec *lists = zeros(3 * lines, sizeof *lists);
    mesh->corners = zeros(3 * lines, sizeof *mesh->corners);
    while (fgets(line, sizeof line, file)) {
        char *at = line + 2;
        const size_t kind = line[1] == 't' ? 1 : line[1] == 'n' ? 2 : 0;
        for (int k = 0; line[0] == 'v' && k < 3; k++)
            ((float *)&lists[kind * lines + counts[kind]])[k] = strtof(at, &at);
        counts[kind] += line[0] == 'v';
        for (size_t k = 0; line[0] == 'f' && k < 9; k++, at++) {
            const size_t number = strtoul(at, &at, 10) - 1;
            if (number >= counts[k % 3])
                die("the faces must be triangles of v/vt/vn");
            ((struct vec *)&mesh->corners[mesh->count])[k % 3] = lists[k % 3 * lines + number];
            mesh->count += k % 3 == 2;
        }
    }
    fclose(file);
    free(lists);
}

static struct mesh load(const char *path)
{
    struct mesh mesh = {0};
    read_obj(path, &mesh);
    for (size_t i = 0; i < mesh.count; i++) {
        const struct vec apart = step(mesh.corners[i].position, mesh.corners->position, -1);
        mesh.offset = fmaxf(mesh.offset, 1e-5F * sqrtf(dot(apart, apart)));
    }
    RTCDevice device = rtcNewDevice(NULL);
    RTCGeometry geometry = rtcNewGeometry(device, RTC_GEOMETRY_TYPE_TRIANGLE);
    rtcSetSharedGeometryBuffer(geometry, RTC_BUFFER_TYPE_VERTEX, 0, RTC_FORMAT_FLOAT3, mesh.corners,
                               0, sizeof *mesh.corners, mesh.count);
    unsigned *indices = rtcSetNewGeometryBuffer(
        geometry, RTC_BUFFER_TYPE_INDEX, 0, RTC_FORMAT_UINT3, sizeof(unsigned[3]), mesh.count / 3);
    for (unsigned i = 0; i < mesh.count; i++)
        indices[i] = i;
    rtcCommitGeometry(geometry);
    mesh.scene = rtcNewScene(device);
    rtcAttachGeometry(mesh.scene, geometry);
    rtcCommitScene(mesh.scene);
    return mesh;
}

static void draw(const struct corner *corners, int width, int height, struct texel *texels)
{
    struct vec at[3], low = {INFINITY, INFINITY, 0}, high = {0};
    for (int k = 0; k < 3; k++) {
        at[k] =
            (struct vec){corners[k].uv.x * (float)width, (1 - corners[k].uv.y) * (float)height, 0};
        low = (struct vec){fminf(low.x, at[k].x), fminf(low.y, at[k].y), 0};
        high = (struct vec){fmaxf(high.x, at[k].x), fmaxf(high.y, at[k].y), 0};
    }
    const float area = normal_of(at[0], at[1], at[2]).z;
    const struct vec face =
        unit(normal_of(corners[0].position, corners[1].position, corners[2].position));
    for (int y = (int)fmaxf(low.y, 0); area != 0 && y < height && y <= (int)high.y; y++) {
        for (int x = (int)fmaxf(low.x, 0); x < width && x <= (int)high.x; x++) {
            const struct vec centre = {(float)x + 0.5F, (float)y + 0.5F, 0};
            struct texel texel = {.covered = 1};
            for (int k = 0; k < 3; k++) {
                const float weight = normal_of(centre, at[(k + 1) % 3], at[(k + 2) % 3]).z / area;
                texel.covered &= weight >= 0;
                texel.position = step(texel.position, corners[k].position, weight);
                texel.normal = step(texel.normal, corners[k].normal, weight);
            }
            texel.normal = dot(texel.normal, texel.normal) > 0 ? unit(texel.normal) : face;
            texel.face = step((struct vec){0}, face, dot(face, texel.normal) < 0 ? -1.0F : 1.0F);
            if (texel.covered)
                texels[(size_t)y * width + x] = texel;
        }
    }
}

static struct texel *rasterize(const struct mesh *mesh, int width, int height)
{
    struct texel *texels = zeros((size_t)width * height, sizeof *texels);
    for (size_t i = 0; i + 3 <= mesh->count; i += 3)
        draw(mesh->corners + i, width, height, texels);
    return texels;
}

/* `backs`, unless NULL, gets the share of the rays that first meet a back face. */
static float visibility(const struct mesh *mesh, const struct texel *texel, unsigned seed, int rays,
                        float reach, float *backs)
{
    const struct vec normal = texel->normal,
                     from = step(texel->position, texel->face, mesh->offset);
    const struct vec u = unit(cross(
                         normal, (struct vec){fabsf(normal.x) < 0.5F, fabsf(normal.x) >= 0.5F, 0})),
                     v = cross(normal, u);
    struct RTCIntersectContext context;
    rtcInitIntersectContext(&context);
    int open = 0;
    for (int i = 0; i < rays; i++) {
        const float square = ((float)i + (float)(seed & 65535) / 65536) / (float)rays;
        const float angle = (float)i * 2.39996323F + (float)(seed >> 16) * 9.587e-5F,
                    radius = sqrtf(square);
        struct vec way =
            step(step(step((struct vec){0}, normal, sqrtf(1 - square)), u, radius * cosf(angle)), v,
                 radius * sinf(angle));
        way = step(way, texel->face, -2 * fminf(dot(way, texel->face), 0));
        struct RTCRayHit ray = {.ray = {from.x, from.y, from.z, 0, way.x, way.y, way.z, 0,
                                        backs ? INFINITY : reach, -1U, 0, 0},
                                .hit.geomID = RTC_INVALID_GEOMETRY_ID};
        if (backs) {
            rtcIntersect1(mesh->scene, &context, &ray);
            const struct vec met = {ray.hit.Ng_x, ray.hit.Ng_y, ray.hit.Ng_z};
            *backs += ray.hit.geomID != RTC_INVALID_GEOMETRY_ID && dot(way, met) > 0
                          ? 1 / (float)rays
                          : 0;
        } else {
            rtcOccluded1(mesh->scene, &context, &ray.ray);
        }
        open += ray.ray.tfar >= reach;
    }
    return (float)open / (float)rays;
}

static void bake(const struct mesh *mesh, int size, int rays, const char *path)
{
    struct texel *texels = rasterize(mesh, size, size);
    unsigned char *greys = zeros(size, size);
#pragma omp parallel for schedule(dynamic, 256)
    for (int i = 0; i < size * size; i++)
        if (texels[i].covered)
            greys[i] = (unsigned char)lroundf(
                255 * visibility(mesh, &texels[i], hash(i), rays, INFINITY, NULL));
    png_image image = {
        .version = PNG_IMAGE_VERSION, .width = size, .height = size, .flags = PNG_IMAGE_FLAG_FAST};
    if (!png_image_write_to_file(&image, path, 0, greys, 0, NULL))
        die("cannot write the map");
    free(greys);
    free(texels);
}

static void score(const struct mesh *mesh, const char *path, float reach)
{
    FILE *file = fopen(path, "rb");
    png_structp png = png_create_read_struct(PNG_LIBPNG_VER_STRING, NULL, NULL, NULL);
    png_infop info = png_create_info_struct(png);
    if (!file || setjmp(png_jmpbuf(png)))
        die("cannot read the map");
    png_init_io(png, file);
    png_read_png(png, info, PNG_TRANSFORM_EXPAND_16, NULL);
    const int width = (int)png_get_image_width(png, info),
              height = (int)png_get_image_height(png, info);
    const size_t bytes = 2 * (size_t)png_get_channels(png, info);
    png_bytepp rows = png_get_rows(png, info);
    struct texel *texels = rasterize(mesh, width, height);
    unsigned covered = 0;
    for (int i = 0; i < width * height; i++)
        covered += texels[i].covered;
    double sum = 0, squares = 0, count = 0;
#pragma omp parallel for schedule(dynamic, 256) reduction(+ : sum, squares, count)
    for (int i = 0; i < width * height; i++) {
        if (!texels[i].covered || hash(~i) % (covered / SCORED_TEXELS + 1))
            continue;
        float backs = 0, truth = visibility(mesh, &texels[i], hash(i), TRUE_RAYS, reach, &backs);
        const png_byte *grey = rows[i / width] + i % width * bytes;
        const double error = (grey[0] << 8 | grey[1]) / 65535.0 - truth, counts = backs < 0.95F;
        sum += counts * error;
        squares += counts * error * error;
        count += counts;
    }
    printf("{\"rmse\": %.5f, \"bias\": %.5f}\n", sqrt(squares / count), sum / count);
    free(texels);
    fclose(file);
}

int main(int count, char **words)
{
    const int baking = count == 6 && !strcmp(words[1], "--bake");
    if (!baking && count != 3 && count != 4)
        die("give MESH.obj MAP.png [MAX_DISTANCE], or --bake MESH.obj SIZE RAYS OUT.png");
    const struct mesh mesh = load(words[1 + baking]);
    if (baking)
        bake(&mesh, (int)strtol(words[3], NULL, 10), (int)strtol(words[4], NULL, 10), words[5]);
    else
        score(&mesh, words[2], count == 4 ? strtof(words[3], NULL) : INFINITY);
    free(mesh.corners);
    return 0;
}
