/* Two channels are numbered from one, and the other channel's number is taken for its index. */
static int busy[2];

int other_is_busy(int channel)
{
    int other = channel == 1 ? 2 : 1;
#ifdef DEFECT
    return busy[other];
#else
    return busy[other - 1];
#endif
}

#ifdef RUN
int main(void) { return other_is_busy(1); }
#endif
