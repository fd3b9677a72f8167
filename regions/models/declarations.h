/* The types that models need, for a unit whose library headers are missing. They
   use built-in types only, since the unit may define any name here for itself. */

/* The handles of FreeRTOS and CMSIS-RTOS2. */
typedef void *QueueHandle_t;
typedef void *xQueueHandle;
typedef void *osMessageQueueId_t;

/* CMSIS-DSP, in its scalar build. */
typedef float float32_t;
typedef double float64_t;
typedef __INT8_TYPE__ q7_t;
typedef __INT16_TYPE__ q15_t;
typedef __INT32_TYPE__ q31_t;
typedef __INT64_TYPE__ q63_t;

#define __U8 __UINT8_TYPE__
#define __U16 __UINT16_TYPE__
#define __U32 __UINT32_TYPE__
#define __CFFT(T) struct { __U16 fftLen; const T *pTwiddle; const __U16 *pBitRevTable; __U16 bitRevLength; }
#define __RADIX(T) __U16 fftLen; __U8 ifftFlag, bitReverseFlag; const T *pTwiddle; const __U16 *pBitRevTable; __U16 twidCoefModifier, bitRevFactor;
#define __SVM __U32 nbOfSupportVectors, vectorDimension; float intercept; const float *dualCoefficients, *supportVectors; const __INT32_TYPE__ *classes;

#define __FOR_ALL(S, T) \
    typedef struct { __U16 numTaps, stateIndex; T *pState; const T *pCoeffs; __U16 maxDelay; __INT32_TYPE__ *pTapDelay; } arm_fir_sparse_instance_##S; \
    typedef struct { __U16 numRows, numCols; const T *pData; } arm_bilinear_interp_instance_##S; \
    typedef struct { __U16 numTaps; T *pState; const T *pCoeffs; } arm_fir_instance_##S; \
    typedef struct { __U16 numRows, numCols; T *pData; } arm_matrix_instance_##S;
#define __FOR_MOST(S, T) \
    __FOR_ALL(S, T) \
    typedef struct { __U8 M; __U16 numTaps; const T *pCoeffs; T *pState; } arm_fir_decimate_instance_##S; \
    typedef struct { __U8 L; __U16 phaseLength; const T *pCoeffs; T *pState; } arm_fir_interpolate_instance_##S; \
    typedef struct { __U16 numStages; T *pState; const T *pCoeffs; } arm_fir_lattice_instance_##S; \
    typedef struct { __U16 numStages; T *pState, *pkCoeffs, *pvCoeffs; } arm_iir_lattice_instance_##S; \
    typedef struct { \
        const T *dctCoefs, *filterCoefs, *windowCoefs; const __U32 *filterPos, *filterLengths; __U32 fftLen, nbMelFilters, nbDctOutputs; void *rfft[6]; \
    } arm_mfcc_instance_##S; \
    typedef __CFFT(T) arm_cfft_instance_##S; \
    extern const arm_cfft_instance_##S arm_cfft_sR_##S##_len16, arm_cfft_sR_##S##_len32, arm_cfft_sR_##S##_len64, \
        arm_cfft_sR_##S##_len128, arm_cfft_sR_##S##_len256, arm_cfft_sR_##S##_len512, \
        arm_cfft_sR_##S##_len1024, arm_cfft_sR_##S##_len2048, arm_cfft_sR_##S##_len4096;
#define __FOR_FIXED(S, T) \
    __FOR_MOST(S, T) \
    typedef struct { __U16 numTaps; T *pState, *pCoeffs, mu; __U32 postShift; } arm_lms_instance_##S; \
    typedef struct { __U16 numTaps; T *pState, *pCoeffs, mu; __U8 postShift; const T *recipTable; T energy, x0; } arm_lms_norm_instance_##S; \
    typedef struct { __RADIX(T) } arm_cfft_radix2_instance_##S, arm_cfft_radix4_instance_##S; \
    typedef struct { \
        __U32 fftLenReal; __U8 ifftFlagR, bitReverseFlagR; __U32 twidCoefRModifier; const T *pTwiddleAReal, *pTwiddleBReal; const void *pCfft; \
    } arm_rfft_instance_##S;

__FOR_ALL(q7, __INT8_TYPE__)
__FOR_ALL(f64, double)
__FOR_FIXED(q15, __INT16_TYPE__)
__FOR_FIXED(q31, __INT32_TYPE__)
__FOR_MOST(f32, float)
typedef struct { __U32 numStages; float *pState; const float *pCoeffs; } arm_biquad_casd_df1_inst_f32;
typedef struct { __U32 numStages; __INT32_TYPE__ *pState; const __INT32_TYPE__ *pCoeffs; __U8 postShift; } arm_biquad_casd_df1_inst_q31;
typedef struct { __INT8_TYPE__ numStages; __INT16_TYPE__ *pState; const __INT16_TYPE__ *pCoeffs; __INT8_TYPE__ postShift; } arm_biquad_casd_df1_inst_q15;
typedef struct { __U8 numStages; __INT64_TYPE__ *pState; const __INT32_TYPE__ *pCoeffs; __U8 postShift; } arm_biquad_cas_df1_32x64_ins_q31;
typedef struct { __U8 numStages; float *pState; const float *pCoeffs; } arm_biquad_cascade_df2T_instance_f32, arm_biquad_cascade_stereo_df2T_instance_f32;
typedef struct { __U16 numTaps; float *pState, *pCoeffs, mu; } arm_lms_instance_f32;
typedef struct { __U16 numTaps; float *pState, *pCoeffs, mu, energy, x0; } arm_lms_norm_instance_f32;
typedef struct { __RADIX(float) float onebyfftLen; } arm_cfft_radix2_instance_f32, arm_cfft_radix4_instance_f32;
typedef struct { __CFFT(float) Sint; __U16 fftLenRFFT; const float *pTwiddleRFFT; } arm_rfft_fast_instance_f32;
typedef struct { __U32 nValues; float x1, xSpacing; const float *pYData; } arm_linear_interp_instance_f32;
typedef struct { int type; const float *x, *y; __U32 n_x; float *coeffs; } arm_spline_instance_f32;
typedef struct { int alg, dir; } arm_sort_instance_f32;
typedef struct { int dir; float *buffer; } arm_merge_sort_instance_f32;
typedef struct { __SVM } arm_svm_linear_instance_f32;
typedef struct { __SVM __INT32_TYPE__ degree; float coef0, gamma; } arm_svm_polynomial_instance_f32;
typedef struct { __SVM float gamma; } arm_svm_rbf_instance_f32;
typedef struct { __SVM float coef0, gamma; } arm_svm_sigmoid_instance_f32;
typedef struct { __U32 vectorDimension, numberOfClasses; const float *theta, *sigma, *classPriors; float epsilon; } arm_gaussian_naive_bayes_instance_f32;

#undef __U8
#undef __U16
#undef __U32
#undef __CFFT
#undef __RADIX
#undef __SVM
#undef __FOR_ALL
#undef __FOR_MOST
#undef __FOR_FIXED
