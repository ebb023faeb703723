// The audit protocol for the two versions of Dual-VCHC. Nothing here is mutated.
// Before this file is included, Number, parse_number and print_number have to be defined.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST = 1 << 15, MOST_SLOTS = 1 << 17 };

// A slot is one vertex of one edge. Edge e has the slots first_slot[e] to first_slot[e + 1] - 1.
// Vertex v has the slots incident[i], for i from first_incident[v] to first_incident[v + 1] - 1.
static int vertices, edges, slots;
static int first_slot[MOST], vertex_of[MOST_SLOTS], edge_of[MOST_SLOTS];
static int first_incident[MOST], incident[MOST_SLOTS];
static Number k, weight[MOST], capacity[MOST], multiplicity[MOST], demand[MOST];

static char *cursor, *id[MOST];
static int vertex_with_hash[2 * MOST];

static void skip_to(const char *key) { cursor = strstr(cursor, key) + strlen(key); }

static char *next_text() {
    char *start = strchr(cursor, '"') + 1;
    cursor = strchr(start, '"');
    *cursor++ = 0;
    return start;
}

static Number number_after(const char *key) {
    skip_to(key);
    char *start = cursor + strspn(cursor, " \"");
    cursor = start + strspn(start, "0123456789/");
    *cursor++ = 0;
    return parse_number(start);
}

static bool list_goes_on() {
    cursor += strspn(cursor, " ,[}");
    return *cursor != ']';
}

// The place of an id in an open hash table, which holds each vertex's position plus 1.
static int *place_of(const char *name, unsigned size) {
    unsigned hash = 0;
    for (const char *letter = name; *letter; letter++) hash = hash * 1000003 + *letter;
    while (vertex_with_hash[hash %= size] && strcmp(id[vertex_with_hash[hash] - 1], name)) hash++;
    return &vertex_with_hash[hash];
}

static void index_slots_by_vertex() {
    memset(first_incident, 0, (vertices + 2) * sizeof(int));
    for (int s = 0; s < slots; s++) first_incident[vertex_of[s] + 2]++;
    for (int v = 0; v < vertices; v++) first_incident[v + 2] += first_incident[v + 1];
    for (int s = 0; s < slots; s++) incident[first_incident[vertex_of[s] + 1]++] = s;
}

static bool read_request() {
    static char *line;
    static size_t room;
    if (getline(&line, &room, stdin) <= 0) return false;
    cursor = line;
    skip_to("\"vertices\":");
    for (vertices = 0; list_goes_on(); vertices++) {
        skip_to("\"id\":");
        id[vertices] = next_text();
        weight[vertices] = number_after("\"weight\":");
        capacity[vertices] = number_after("\"capacity\":");
        multiplicity[vertices] = number_after("\"multiplicity\":");
    }
    unsigned table_size = 2 * vertices + 1;
    memset(vertex_with_hash, 0, table_size * sizeof(int));
    for (int v = 0; v < vertices; v++) *place_of(id[v], table_size) = v + 1;
    skip_to("\"edges\":");
    for (edges = slots = 0; list_goes_on(); first_slot[++edges] = slots) {
        skip_to("\"vertices\":");
        while (list_goes_on()) {
            vertex_of[slots] = *place_of(next_text(), table_size) - 1;
            edge_of[slots++] = edges;
        }
        demand[edges] = number_after("\"demand\":");
    }
    k = number_after("\"k\":");
    index_slots_by_vertex();
    return true;
}

static void print_list(const char *before, const Number *values, int count) {
    fputs(before, stdout);
    putchar('[');
    for (int i = 0; i < count; i++) {
        if (i) putchar(',');
        print_number(values[i]);
    }
    putchar(']');
}

static void print_table(const char *before, const Number *by_slot) {
    printf("%s[", before);
    for (int e = 0; e < edges; e++)
        print_list(e ? "," : "", by_slot + first_slot[e], first_slot[e + 1] - first_slot[e]);
    putchar(']');
}

// All of a cover's answer but the proof and the closing brace.
static void print_cover(Number cost, Number bound, Number *share, Number *y, Number *z, Number *eta) {
    printf("{\"status\":\"cover\",\"claims\":{\"cost\":");
    print_number(cost);
    printf(",\"lower_bound\":");
    print_number(bound);
    print_table("},\"assignment\":", share);
    print_list(",\"dual\":{\"y\":", y, edges);
    print_list(",\"z\":", z, vertices);
    print_list(",\"eta\":", eta, vertices);
    putchar('}');
}

static void print_hall_set(const bool *is_open) {
    printf("{\"status\":\"infeasible\",\"hall_set\":[");
    for (int e = 0, count = 0; e < edges; e++)
        if (is_open[e]) printf(count++ ? ",%d" : "%d", e);
    putchar(']');
}

static void end_answer() {
    puts("}");
    fflush(stdout);
}
