/* A message carries a length that its sender has tested, or has not. */
#include "FreeRTOS.h"
#include "queue.h"
#include <string.h>
struct message { uint8_t length, data[16]; };
static QueueHandle_t inbox;
static uint8_t last[16];
static void reader(void *uart)
{
    for (;;) {
        struct message m;
        HAL_UART_Receive(uart, &m.length, 1, 10);
#ifdef DEFECT
        if (m.length > 0)
#else
        if (m.length <= sizeof m.data)
#endif
            xQueueSend(inbox, &m, 0);
    }
}
static void worker(void *unused)
{
    struct message m;
    while (xQueueReceive(inbox, &m, 100))
        memcpy(last, m.data, m.length);
}
int main(void)
{
    inbox = xQueueCreate(4, sizeof(struct message));
    xTaskCreate(reader, "reader", 128, 0, 1, 0);
    xTaskCreate(worker, "worker", 128, 0, 1, 0);
    vTaskStartScheduler();
}
