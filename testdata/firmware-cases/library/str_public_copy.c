/* A public function copies a name of any length. */
#include <stdio.h>
#include <string.h>
int open_port(const char *device)
{
    char path[20];
#ifdef DEFECT
    strcpy(path, device);
#else
    snprintf(path, sizeof path, "%s", device);
#endif
    return puts(path);
}
#ifdef RUN
int main(void) { return open_port("/dev/serial/by-id/usb-0") < 0; }
#endif
