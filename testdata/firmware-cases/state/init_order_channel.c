/* A channel number is a sentinel until it is claimed; main must claim it first. */
#include <stdint.h>
#include <stdlib.h>
static int8_t channel = -1;
static uint16_t duty[4];
uint16_t read_pot(void);
void pwm_load(const uint16_t *d);
static void fan_claim(void)
{
    channel = 2;
}
static void fan_set(uint16_t d)
{
    duty[channel] = d;
    pwm_load(duty);
}
static void board_init(void)
{
#ifdef DEFECT
    fan_set(0); fan_claim();
#else
    fan_claim(); fan_set(0);
#endif
}
int main(void)
{
    board_init();
    for (;;)
        fan_set(read_pot());
}
#ifdef RUN
uint16_t read_pot(void) { static int n; if (++n > 3) exit(0); return n; }
void pwm_load(const uint16_t *d) { (void)d; }
#endif
