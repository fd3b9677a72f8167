/* A stack calls back with an event that points to the bytes that a peer has written. */
#include <stddef.h>
#include <stdint.h>
#include <string.h>
struct write_event { uint16_t handle, offset, len; uint8_t *value; };
union gatt_param { struct write_event write; int status; };
void gatt_register(void (*)(int, union gatt_param *));
static uint8_t password[16];

static void on_event(int event, union gatt_param *param)
{
    if (event != 2)
        return;
#ifndef DEFECT
    if (param->write.len > sizeof password)
        return;
#endif
    memcpy(password, param->write.value, param->write.len);
}

void service_start(void) { gatt_register(on_event); }

#ifdef RUN
void gatt_register(void (*f)(int, union gatt_param *)) { static uint8_t b[99]; union gatt_param p = {{1, 0, 99, b}}; f(2, &p); }
int main(void) { service_start(); return 0; }
#endif
