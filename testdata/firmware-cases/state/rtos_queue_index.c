/* One task sends slot numbers through an RTOS queue and another checks them. */
#include <stdint.h>
#include <stdlib.h>
#define SLOTS 5
typedef void *QueueHandle_t;
int xQueueSend(QueueHandle_t, const void *, uint32_t);
int xQueueReceive(QueueHandle_t, void *, uint32_t);
int32_t sensor_read(void);
QueueHandle_t q;
static int32_t readings[SLOTS];
int32_t latest;
void sampler_task(void *arg)
{
    uint8_t slot = 0;
    (void)arg;
    for (;;) {
        readings[slot] = sensor_read();
        xQueueSend(q, &slot, 0);
#ifdef DEFECT
        slot = (slot + 1) % (SLOTS + 1);
#else
        slot = (slot + 1) % SLOTS;
#endif
    }
}
void logger_task(void *arg)
{
    uint8_t slot;
    (void)arg;
    for (;;)
        if (xQueueReceive(q, &slot, 100) && slot < SLOTS)
            latest = readings[slot];
}
#ifdef RUN
int xQueueSend(QueueHandle_t h, const void *p, uint32_t t) { return 1; }
int xQueueReceive(QueueHandle_t h, void *p, uint32_t t) { return 0; }
int32_t sensor_read(void) { static int n; if (++n > 20) exit(0); return n; }
int main(void)
{
    sampler_task(0);
    return 0;
}
#endif
