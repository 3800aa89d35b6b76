// The calls of the CUDA driver that ILGPU makes. A stream's work is put off until the host waits for it, which is the worst that a card
// may do. Misuse is printed, and fails the context. docs/guides/devices.md lists the settings.
#define _GNU_SOURCE
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "stand_in.h"

enum { SUCCESS, INVALID_VALUE, INVALID_CONTEXT = 201, INVALID_PTX = 218, MISUSED = 700, INJECTED = 719 };
enum { MOST_BUFFERS = 1024, MOST_NAMES = 128, SHARED_BYTES = 48 << 10, PAGE_BYTES = 4096, MOST_POISONED_BYTES = 256 << 20 };
static const size_t card_bytes = 12000ul << 20;

typedef struct {
    int error;   // Once set, every call in the context returns it.
} Context;

// A launch, or else a copy.
typedef struct Work {
    struct Work *next;
    Launch launch;
    void *target;
    const void *source;
    size_t bytes;
} Work;

struct Stream {
    Context *context;
    Work *first, *last;
};

// Of a function of the driver, or of a kernel.
typedef struct {
    char name[64];
    uint64_t calls;
    Counts counts;
} Tally;

// What is to go wrong: "cuLaunchKernel:5" names the fifth call of a function, "ApplyWindow:2" the second launch of a kernel.
static char plan[80];

static struct {
    Tally tallies[MOST_NAMES];
    uint64_t waits, uploaded_bytes, downloaded_bytes, misuses, nanoseconds;
} record;

static pthread_mutex_t gate = PTHREAD_MUTEX_INITIALIZER;
static _Thread_local Context *current;
static Allocation allocations[MOST_BUFFERS], pinned[MOST_BUFFERS];

static int setting(const char *name, int otherwise) { return getenv(name) ? atoi(getenv(name)) : otherwise; }

static uint64_t thread_nanoseconds(void) {
    struct timespec time;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    return time.tv_sec * 1000000000ul + time.tv_nsec;
}

static Tally *tally_of(const char *name) {
    Tally *tally = record.tallies;
    while (tally < record.tallies + MOST_NAMES - 1 && *tally->name && strcmp(tally->name, name)) tally++;
    snprintf(tally->name, sizeof tally->name, "%s", name);
    return tally;
}

// Counts a call or a launch, and tells whether it is the one that the plan names.
static bool is_planned(const char *name) {
    char call[sizeof plan + 24];
    snprintf(call, sizeof call, "%s:%lu", name, ++tally_of(name)->calls);
    return !strcmp(call, plan);
}

static int misuse(const char *what, const char *where) {
    fprintf(stderr, "CUDA stand-in: %s (%s)\n", what, where);
    record.misuses++;
    return current ? current->error = MISUSED : INVALID_CONTEXT;
}

static uint64_t enter(void) {
    pthread_mutex_lock(&gate);
    return thread_nanoseconds();
}

static void leave(const uint64_t *start) {
    record.nanoseconds += thread_nanoseconds() - *start;
    pthread_mutex_unlock(&gate);
}

#define LOCKED __attribute__((cleanup(leave))) uint64_t start_of_call = enter()

#define CALL \
    LOCKED;  \
    if (is_planned(__func__)) return INJECTED

#define CALL_IN_CONTEXT                                        \
    LOCKED;                                                    \
    if (!current) return misuse("no context is set", __func__); \
    if (is_planned(__func__)) current->error = INJECTED;       \
    if (current->error) return current->error

static Allocation *find(Allocation *list, const void *address, size_t bytes) {
    for (Allocation *each = list; each < list + MOST_BUFFERS; each++) {
        if (each->bytes && (char *)address >= each->start && (char *)address + bytes <= each->start + each->bytes) return each;
    }
    return NULL;
}

static Allocation *vacant(Allocation *list) {
    while (list->bytes) list++;
    return list;
}

// Nothing orders two streams but the host's waits, so they must not have work on one buffer at once.
static int enqueue(Stream *stream, Work work) {
    if (stream->context != current) return misuse("the stream is of another context", __func__);
    for (Allocation **each = work.launch.reach; *each; each++) {
        if ((*each)->uses++ && (*each)->stream != stream) return misuse("two streams race for a buffer", __func__);
        (*each)->stream = stream;
    }
    Work *kept = memcpy(malloc(sizeof work), &work, sizeof work);
    stream->last = *(stream->first ? &stream->last->next : &stream->first) = kept;
    return SUCCESS;
}

static int wait_for(Stream *stream) {
    record.waits++;
    for (Work *work; !current->error && (work = stream->first); free(work->launch.parameters), free(work)) {
        const Kernel *kernel = work->launch.kernel;
        const char *fault = kernel ? execute(&work->launch, &tally_of(kernel->name)->counts) : NULL;
        if (fault) misuse(fault, kernel->name);
        if (!kernel) memcpy(work->target, work->source, work->bytes);
        for (Allocation **each = work->launch.reach; *each; each++) (*each)->uses--;
        stream->first = work->next;
    }
    return current->error;
}

// For a host that has loaded this library itself: forgets the record, and sets the plan.
void stand_in_begin(const char *new_plan) {
    LOCKED;
    memset(&record, 0, sizeof record);
    snprintf(plan, sizeof plan, "%s", new_plan);
}

// The record as JSON, which holds until the next call.
const char *stand_in_record(void) {
    LOCKED;
    static char text[MOST_NAMES * 400];
    char *end = text + sprintf(text, "{\"Waits\":%lu,\"UploadedBytes\":%lu,\"DownloadedBytes\":%lu,\"Misuses\":%lu,"
                               "\"Nanoseconds\":%lu,\"Names\":[",
                               record.waits, record.uploaded_bytes, record.downloaded_bytes, record.misuses, record.nanoseconds);
    for (Tally *each = record.tallies; each < record.tallies + MOST_NAMES && *each->name; each++) {
        Counts counts = each->counts;
        end += sprintf(end, "%s{\"Name\":\"%s\",\"Calls\":%lu,\"Launches\":%lu,\"Groups\":%lu,\"Instructions\":%lu,\"LongestThreads\":%lu,"
                       "\"TrafficBytes\":%lu,\"RequestedBytes\":%lu}", each == record.tallies ? "" : ",", each->name, each->calls,
                       counts.launches, counts.groups, counts.instructions, counts.longest_threads, counts.traffic_bytes,
                       counts.requested_bytes);
    }
    strcpy(end, "]}");
    return text;
}

__attribute__((constructor)) static void read_plan(void) { stand_in_begin(getenv("STAND_IN_FAIL") ?: ""); }

int cuInit(int flags) { CALL; return SUCCESS; }
int cuDriverGetVersion(int *version) { CALL; *version = 12080; return SUCCESS; }
int cuDeviceGetCount(int *count) { CALL; *count = setting("STAND_IN_CARDS", 1); return SUCCESS; }
int cuDeviceGet(int *device, int index) { CALL; *device = index; return SUCCESS; }
int cuDeviceGetName(char *name, int room, int device) { CALL; snprintf(name, room, "Stand-in %d", device); return SUCCESS; }
int cuDeviceTotalMem_v2(size_t *bytes, int device) { CALL; *bytes = card_bytes; return SUCCESS; }
int cuCtxCreate_v2(Context **context, int flags, int device) { CALL; *context = current = calloc(1, sizeof(Context)); return SUCCESS; }
int cuCtxDestroy_v2(Context *context) { CALL; return SUCCESS; }
int cuCtxSetCurrent(Context *context) { CALL; current = context; return SUCCESS; }
int cuCtxGetCacheConfig(int *config) { CALL_IN_CONTEXT; *config = 0; return SUCCESS; }
int cuCtxGetSharedMemConfig(int *config) { CALL_IN_CONTEXT; *config = 0; return SUCCESS; }
int cuMemGetInfo_v2(size_t *unused, size_t *total) { CALL_IN_CONTEXT; *unused = *total = card_bytes; return SUCCESS; }
int cuStreamSynchronize(Stream *stream) { CALL_IN_CONTEXT; return wait_for(stream); }
int cuStreamDestroy_v2(Stream *stream) { CALL; return SUCCESS; }
int cuModuleGetFunction(Kernel **function, Kernel *module, const char *name) { CALL_IN_CONTEXT; *function = module; return SUCCESS; }
int cuModuleUnload(Kernel *module) { CALL; return SUCCESS; }

int cuGetErrorString(int error, const char **text) {
    *text = error == INJECTED ? "the stand-in was told to fail here" : "the stand-in refused a call";
    return SUCCESS;
}

int cuDeviceGetAttribute(int *value, int attribute, int device) {
    CALL;
    enum { INTEGRATED = 18, BUS = 33, KNOWN = 92 };
    static const int values[KNOWN] = {
        [1] = 1024, [2] = 1024, [3] = 1024, [4] = 64,   // Threads in a group, and along its axes
        [5] = INT32_MAX, [6] = 65535, [7] = 65535,      // Groups along the axes
        [8] = SHARED_BYTES, [10] = LANES,
        [16] = 80, [39] = 1536,                         // Multiprocessors, and the threads of each
        [19] = 1, [91] = 1,                             // It maps the host's memory, at the host's addresses
        [75] = 8, [76] = 6,                             // Compute capability
    };
    *value = attribute == INTEGRATED ? device == setting("STAND_IN_INTEGRATED", -1)
           : attribute == BUS ? device : attribute < KNOWN ? values[attribute] : 0;
    return SUCCESS;
}

int cuStreamCreate(Stream **stream, int flags) {
    CALL_IN_CONTEXT;
    (*stream = calloc(1, sizeof(Stream)))->context = current;
    return SUCCESS;
}

// New memory holds NaN, unless there is so much of it that this would be slow.
int cuMemAlloc_v2(char **address, size_t bytes) {
    CALL_IN_CONTEXT;
    *address = aligned_alloc(256, (bytes + 255) / 256 * 256);
    memset(*address, 0xFF, bytes < MOST_POISONED_BYTES ? bytes : MOST_POISONED_BYTES);
    *vacant(allocations) = (Allocation){.start = *address, .bytes = bytes, .touched = calloc(bytes / SECTOR_BYTES + 1, sizeof(uint32_t))};
    return SUCCESS;
}

int cuMemFree_v2(char *address) {
    CALL_IN_CONTEXT;
    Allocation *allocation = find(allocations, address, 1);
    if (!allocation || allocation->uses) return misuse("the buffer is unknown or in use", __func__);
    free(allocation->start), free(allocation->touched);
    *allocation = (Allocation){0};
    return SUCCESS;
}

int cuMemHostRegister_v2(char *address, size_t bytes, int flags) {
    CALL_IN_CONTEXT;
    if (((uintptr_t)address | bytes) % PAGE_BYTES || find(pinned, address, 1)) return misuse("a page may be locked twice", __func__);
    *vacant(pinned) = (Allocation){.start = address, .bytes = bytes};
    return SUCCESS;
}

int cuMemHostUnregister(char *address) {
    CALL_IN_CONTEXT;
    Allocation *allocation = find(pinned, address, 1);
    if (!allocation || allocation->uses) return misuse("the memory is not locked, or in use", __func__);
    *allocation = (Allocation){0};
    return SUCCESS;
}

// The host waits for a copy unless its own side is page-locked.
int cuMemcpyAsync(void *target, const void *source, size_t bytes, Stream *stream) {
    CALL_IN_CONTEXT;
    Allocation *up = find(allocations, target, bytes), *buffer = up ?: find(allocations, source, bytes);
    Allocation *locked = find(pinned, up ? source : target, bytes);
    if (!buffer) return misuse("the copy leaves its buffer", __func__);
    *(up ? &record.uploaded_bytes : &record.downloaded_bytes) += bytes;
    int error = enqueue(stream, (Work){.launch.reach = {buffer, locked}, .target = target, .source = source, .bytes = bytes});
    return error || locked ? error : wait_for(stream);
}

int cuModuleLoadDataEx(Kernel **module, const char *text, int count, void *options, void *values) {
    CALL_IN_CONTEXT;
    char unknown[128];
    return (*module = read_ptx(text, unknown)) ? SUCCESS : (misuse("this PTX is not supported", unknown), INVALID_PTX);
}

// ILGPU passes the parameters as one block: `extra` has its address second, and that of its size fourth.
int cuLaunchKernel(const Kernel *kernel, unsigned groups, unsigned groups_y, unsigned groups_z, unsigned threads, unsigned threads_y,
                   unsigned threads_z, unsigned shared_bytes, Stream *stream, void **separate, void **extra) {
    CALL_IN_CONTEXT;
    size_t bytes = *(size_t *)extra[3];
    if (!groups || !threads || threads % LANES || threads > 1024 || groups_y * groups_z * threads_y * threads_z != 1
        || shared_bytes || kernel->shared_bytes > SHARED_BYTES || bytes != kernel->parameter_bytes) {
        return misuse("the launch has an impossible shape", kernel->name);
    }
    Launch launch = {kernel, memcpy(malloc(bytes), extra[1], bytes), groups, threads, {0}, is_planned(kernel->name) ? 1.01f : 1};
    for (size_t word = 0, found = 0; word < bytes / sizeof(void *) && found < 3; word++) {
        found += (launch.reach[found] = find(allocations, ((void **)launch.parameters)[word], 1)) != NULL;
    }
    return enqueue(stream, (Work){.launch = launch});
}
