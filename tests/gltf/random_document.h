/* Valid glTF documents that use the format's features at random. */
#ifndef TESTS_GLTF_RANDOM_DOCUMENT_H
#define TESTS_GLTF_RANDOM_DOCUMENT_H

#include <stdint.h>

/* Writes one into the working folder, with its files, and returns its name. */
const char *write_random_document(uint32_t seed);

#endif
