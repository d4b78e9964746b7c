// Every function, with good and bad arguments. Run it from the checkout under AddressSanitizer.

#include <assert.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "lgr.h"

#define LABEL(text) text, strlen(text)

static void checks(void) {
    const lgr_table *uk = lgr_table_bundled("uk");
    char text[256];
    lgr_buffer out = {text, sizeof text, 0};
    assert(!lgr_table_bundled("UK") && !lgr_table_bundled(NULL));
    assert(lgr_is_valid(uk, "київ and more", 8) && !lgr_is_valid(uk, "київ", 7));
    assert(!lgr_is_valid(NULL, LABEL("київ")) && !lgr_is_valid(uk, NULL, 3));
    assert(!lgr_is_valid(uk, "1\0" "1", 3) && !lgr_is_valid(uk, "1", (size_t)-1));
    assert(lgr_check(uk, LABEL("XN--B1ALF1J"), &out) == LGR_OK && !strcmp(text, "valid"));
    assert(lgr_check(uk, LABEL("Київ"), &out) == LGR_INVALID && strstr(text, "`київ` would pass"));
    assert(lgr_check(uk, LABEL("\xFF"), &out) == LGR_INVALID && !strcmp(text, "not UTF-8"));
    assert(lgr_check(uk, LABEL("мы"), NULL) == LGR_INVALID);
    assert(lgr_check(uk, NULL, 0, &out) == LGR_NULL_POINTER);
    assert(lgr_to_u_label(LABEL("xn--b1alf1j"), &out) == LGR_OK && !strcmp(text, "київ"));
    assert(lgr_to_a_label(text, strlen(text), &out) == LGR_OK && !strcmp(text, "xn--b1alf1j"));
    assert(lgr_to_u_label(LABEL("xn--0"), &out) == LGR_INVALID && !*text && !out.length);
    strcpy(text, "older");
    assert(lgr_to_a_label(LABEL("\xFF"), &out) == LGR_INVALID && !*text);
    strcpy(text, "older");
    assert(lgr_bucket_key(uk, LABEL("\xFF"), &out) == LGR_INVALID && !*text);
    strcpy(text, "valid");
    assert(lgr_check(NULL, LABEL("a"), &out) == LGR_NULL_POINTER && !*text);
    lgr_table_free(uk);
    assert(lgr_is_valid(uk, LABEL("київ")));
}

static void short_buffers(void) {
    lgr_buffer out = {NULL, 0, 0};
    assert(lgr_to_a_label(LABEL("київ"), &out) == LGR_SHORT_BUFFER && out.length == 11);
    for (out.capacity = 1; out.capacity <= 12; out.capacity++) {
        out.data = malloc(out.capacity);
        lgr_status status = lgr_to_a_label(LABEL("київ"), &out);
        assert(status == (out.capacity == 12 ? LGR_OK : LGR_SHORT_BUFFER) && out.length == 11);
        assert(strlen(out.data) == (status == LGR_OK ? 11 : 0));
        free(out.data);
    }
    assert(lgr_to_a_label(LABEL("київ"), NULL) == LGR_NULL_POINTER);
}

static bool count_down(const lgr_variant *variant, void *left) {
    assert(*variant->u_label && *variant->a_label && !strcmp(variant->disposition, "allocatable"));
    return --*(int *)left > 0;
}

static void *use_table(void *table) {
    char text[16];
    lgr_buffer key = {text, sizeof text, 0};
    assert(lgr_collides(table, LABEL("xn--n1aeb"), LABEL("cop")) == 1);
    assert(lgr_collides(table, LABEL("сор"), LABEL("сон")) == 0);
    assert(lgr_collides(table, LABEL("сор"), LABEL("\xC0")) == LGR_INVALID);
    assert(lgr_collides(table, LABEL("сор.укр"), LABEL("cop")) == LGR_INVALID);
    assert(lgr_collides(table, LABEL("cop"), LABEL("Сор")) == LGR_INVALID);
    assert(lgr_collides(table, LABEL("сор.a"), LABEL("cop.a")) == 1);
    assert(lgr_collides(NULL, LABEL("a"), LABEL("b")) == LGR_NULL_POINTER);
    assert(lgr_bucket_key(table, LABEL("сор"), &key) == LGR_OK && !strcmp(text, "cop"));
    char digits[17];
    lgr_buffer version = {digits, sizeof digits, 0};
    assert(lgr_key_version(table, &version) == LGR_OK && strspn(digits, "0123456789abcdef") == 16);
    int left = 100;
    assert(lgr_variants(table, LABEL("сор"), count_down, &left) == LGR_OK && left == 100 - 17);
    assert(lgr_variants(table, LABEL("оооооооооооооооооооо"), count_down, &left) == LGR_OK && !left);
    assert(lgr_variants(table, LABEL("☃"), count_down, &left) == LGR_INVALID);
    assert(lgr_variants(table, LABEL("сор"), NULL, NULL) == LGR_NULL_POINTER);
    return NULL;
}

static void loading(void) {
    char text[4096];
    lgr_buffer messages = {text, sizeof text, 0};
    assert(!lgr_table_load("missing.xml", &messages) && strstr(text, "missing.xml"));
    assert(!lgr_table_load(NULL, NULL));
    lgr_table *table = lgr_table_load("xml/cyrillic-ru.txt", NULL);
    pthread_t threads[4];
    for (int i = 0; i < 4; i++) pthread_create(&threads[i], NULL, use_table, table);
    for (int i = 0; i < 4; i++) pthread_join(threads[i], NULL);
    lgr_table_free(table);
    lgr_table_free(NULL);

    lgr_table *set = lgr_table_load("tests/fixtures/offered", &messages);
    assert(lgr_is_valid(set, LABEL("οο")) && lgr_collides(set, LABEL("οο"), LABEL("оо")) == 1);
    lgr_table_free(set);
}

static void options(void) {
    char text[512];
    lgr_buffer messages = {text, sizeof text, 0};
    const char *lift[] = {"extended-cp", NULL}, *blocking[] = {"sap-uk", NULL};
    lgr_options how = {.lift = lift, .blocking = blocking};
    lgr_table *table = lgr_table_load_with("xml/uk.xml", &how, NULL);
    assert(lgr_is_valid(table, LABEL("мы")) && lgr_collides(table, LABEL("сор"), LABEL("cop")) == 1);
    lgr_table_free(table);
    how.dialect = "klingon";
    assert(!lgr_table_load_with("uk", &how, &messages) && strstr(text, "canonical"));
}

static void *load_and_use(void *path) {
    lgr_table *table = lgr_table_load(path, NULL);
    use_table(table);
    lgr_table_free(table);
    return NULL;
}

// This is what musl gives a thread.
static void small_stack(void) {
    pthread_attr_t attributes;
    pthread_t thread;
    assert(!pthread_attr_init(&attributes) && !pthread_attr_setstacksize(&attributes, 128 << 10));
    assert(!pthread_create(&thread, &attributes, load_and_use, "xml/cyrillic-ru.txt"));
    pthread_join(thread, NULL);
    pthread_attr_destroy(&attributes);
}

static void names(void) {
    char ascii[255], reason[256], label[64];
    lgr_buffer rooms[] = {{ascii, sizeof ascii, 0}, {reason, sizeof reason, 0}, {label, sizeof label, 0}};
    lgr_name_texts texts = {.ascii = &rooms[0], .reason = &rooms[1], .label = &rooms[2]};
    assert(lgr_check_name(NULL, LABEL("https://Київ.укр/"), &texts) == LGR_OK);
    assert(!strcmp(ascii, "xn--b1alf1j.xn--j1amh") && !*reason && !*label);
    assert(lgr_check_name(NULL, LABEL("\xFF.ua"), &texts) == LGR_INVALID && !*ascii && *reason);
    assert(lgr_check_name(NULL, NULL, 1, &texts) == LGR_NULL_POINTER && !*reason);

    lgr_name_rules rules = {.profile = LGR_REGISTRATION, .table = lgr_table_bundled("uk")};
    assert(lgr_check_name(&rules, LABEL("київ.укр"), NULL) == LGR_OK);
    assert(lgr_check_name(&rules, LABEL("Київ.укр"), NULL) == LGR_INVALID);
    assert(lgr_check_name(&rules, LABEL("мы.укр"), &texts) == LGR_INVALID && !strcmp(label, "мы"));

    assert(!lgr_zones_load("xml", NULL, &rooms[1]) && strstr(reason, "no zone"));
    lgr_zones *zones = lgr_zones_load("tests/fixtures/zones", NULL, NULL);
    rules.zones = zones;
    assert(zones && lgr_check_name(&rules, LABEL("сор.укр"), NULL) == LGR_BAD_ARGUMENT);
    rules.table = NULL;
    assert(lgr_check_name(&rules, LABEL("www.сор.укр"), &texts) == LGR_OK && !strcmp(label, "сор"));
    assert(lgr_check_name(&rules, LABEL("сор.рф"), NULL) == LGR_UNCHECKED);
    rooms[0].capacity = 4;
    assert(lgr_check_name(&rules, LABEL("сор.укр"), &texts) == LGR_SHORT_BUFFER && rooms[0].length == 19);
    rules.profile = 3;
    assert(lgr_check_name(&rules, LABEL("сор.укр"), NULL) == LGR_BAD_ARGUMENT);
    lgr_zones_free(zones);
    lgr_zones_free(NULL);
}

int main(void) {
    checks();
    short_buffers();
    loading();
    options();
    small_stack();
    names();
    return 0;
}
