/* A callback handed to a timer service steps through the selected tune. */
#include <stdint.h>
#include <stddef.h>
struct tune { const uint16_t *notes; uint8_t count; };
static const uint16_t boot[] = {440, 554, 659}, alarm[] = {880, 0, 880, 0, 880, 0};
static const struct tune tunes[] = {{boot, 3}, {alarm, 6}};
static const struct tune *playing;
static uint8_t note;
void app_timer_start(unsigned ms, void (*cb)(void));
void buzzer(uint16_t hz);
void lock(void);
void unlock(void);
static void on_beat(void)
{
    lock();
    if (playing) {
        buzzer(playing->notes[note]);
        if (++note == playing->count)
            playing = NULL;
    }
    unlock();
}
void play(unsigned which)
{
    if (which > 1)
        return;
    lock();
    playing = &tunes[which];
#ifdef DEFECT
    note = note % 6;
#else
    note = 0;
#endif
    unlock();
    app_timer_start(120, on_beat);
}
#ifdef RUN
static void (*beat)(void);
void app_timer_start(unsigned ms, void (*cb)(void)) { beat = cb; }
void buzzer(uint16_t hz) {}
void lock(void) {}
void unlock(void) {}
int main(void)
{
    play(1); for (int i = 0; i < 4; i++) beat(); play(0); for (int i = 0; i < 8; i++) beat();
    return 0;
}
#endif
