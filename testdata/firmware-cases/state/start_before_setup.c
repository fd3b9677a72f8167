/* Main starts a stream before it has set the length that the callback uses. */
static int taps;
static float z[8];
void stream_start(void);
void HAL_SAI_RxCpltCallback(void *h) { z[taps - 1] = 0; }
static void configure(void) { taps = 8; }
int main(void)
{
#ifdef DEFECT
    stream_start();
#endif
    configure();
    stream_start();
    return 0;
}
#ifdef RUN
void stream_start(void) { HAL_SAI_RxCpltCallback(0); }
#endif
