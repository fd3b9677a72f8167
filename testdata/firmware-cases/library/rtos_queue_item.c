/* A task takes items from a queue that was made for larger ones. */
#include "FreeRTOS.h"
#include "queue.h"
static QueueHandle_t events;
static void task(void *unused)
{
#ifdef DEFECT
    uint8_t event;
#else
    uint32_t event;
#endif
    for (;;)
        xQueueReceive(events, &event, portMAX_DELAY);
}
int main(void)
{
    events = xQueueCreate(8, sizeof(uint32_t));
    xTaskCreate(task, "events", 128, 0, 1, 0);
    vTaskStartScheduler();
}
