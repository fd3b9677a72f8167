/* Transposes a matrix whose sides are parameters. */
/* dspcheck: reads a[0..rows*cols-1]; writes t[0..rows*cols-1];
             requires 1 <= rows && rows <= 4096 && 1 <= cols && cols <= 4096 */
void transpose(const float *a, float *t, int rows, int cols)
{
    for (int r = 0; r < rows; r++)
        for (int c = 0; c < cols; c++)
#ifdef DEFECT
            t[c * cols + r] = *a++;
#else
            t[c * rows + r] = *a++;
#endif
}
