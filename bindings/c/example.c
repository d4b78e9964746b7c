#include <stdio.h>
#include <string.h>

#include "lgr.h"

int main(void) {
    const lgr_table *uk = lgr_table_bundled("uk");
    const char *labels[] = {"київ", "xn--b1alf1j", "мы"};
    for (int i = 0; i < 3; i++) {
        char text[512];
        lgr_buffer buffer = {text, sizeof text, 0};
        lgr_status status = lgr_check(uk, labels[i], strlen(labels[i]), &buffer);
        if (status != LGR_OK && status != LGR_INVALID) return 1;
        printf("%s: %s\n", labels[i], text);
    }
    return lgr_is_valid(uk, "київ", strlen("київ")) ? 0 : 1;
}
