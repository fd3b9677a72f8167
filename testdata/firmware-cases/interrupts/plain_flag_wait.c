/* Main waits on a flag that is not volatile. */
static int ready;
static unsigned got;
static char reply[8];
void SPI1_IRQHandler(void)
{
#ifdef DEFECT
    got = 8;
#else
    got = 7;
#endif
    ready = 1;
}
#ifdef RUN
#define IDLE SPI1_IRQHandler()
#else
#define IDLE
#endif
int main(void)
{
    ready = 0;
    got = 0;
    while (!ready) {
        IDLE;
    }
    reply[got] = 0;
    return 0;
}
