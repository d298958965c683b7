/* Settings of the C library's allocator, which the driver uses too. */
#ifndef CLI_HEAP_H
#define CLI_HEAP_H

/* Before any thread starts. */
void heap_tune(void);

#endif
