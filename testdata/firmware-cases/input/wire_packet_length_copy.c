/* A receive callback copies all of a buffer that the stack describes. */
#include <stddef.h>
#include <stdint.h>
#include <string.h>
struct pbuf { struct pbuf *next; void *payload; uint16_t len; };
void udp_listen(int port, void (*)(void *, struct pbuf *));
static uint8_t request[48];

static void arrived(void *arg, struct pbuf *p)
{
    (void)arg;
#ifndef DEFECT
    if (p->len > sizeof request)
        return;
#endif
    memcpy(request, p->payload, p->len);
}

void server_start(void) { udp_listen(123, arrived); }

#ifdef RUN
void udp_listen(int port, void (*f)(void *, struct pbuf *)) { static uint8_t b[200]; struct pbuf p = {0, b, 200}; (void)port; f(0, &p); }
int main(void) { server_start(); return 0; }
#endif
