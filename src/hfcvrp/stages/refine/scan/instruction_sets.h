/* Compiles scan_loops.h once for each instruction set, and picks among them at run time. */
#include "pairing.h"
#include "scan.h"

#define INLINE static inline __attribute__((always_inline)) TARGET

/* Four floats: SSE2, NEON, or whatever the compiler makes of plain loops. */
#define NAMED(name) name##_portable
#define LABEL "portable"
#define TARGET
#define WIDTH 4
#define EACH(type, entry) ({ type out_; for (int i = 0; i < WIDTH; i++) out_[i] = (entry); out_; })
#define IF_LESS(a, b, yes, no) ((Vec)((((a) < (b)) & (Ints)(yes)) | (~((a) < (b)) & (Ints)(no))))
#define MIN(a, b) IF_LESS(a, b, a, b)
#define MAX(a, b) IF_LESS(b, a, a, b)
#define SQRT(a) EACH(Vec, sqrtf((a)[i]))
#define FLOOR(a) IF_LESS(a, all(0x1p23f), EACH(Vec, (int)MIN(a, all(0x1p23f))[i]), a)
#define NEXT(a) ((Vec){(a)[1], (a)[2], (a)[3], (a)[3]})
#define GATHER(row, at) EACH(Vec, (row)[(at)[i]])
#define LEAST(a) fminf(fminf((a)[0], (a)[1]), fminf((a)[2], (a)[3]))
#define BITS(test) (((test)[0] & 1) | ((test)[1] & 2) | ((test)[2] & 4) | ((test)[3] & 8))
#define LESS_BITS(a, b) BITS((a) < (b))
#define SAME_BITS(a, b) BITS((a) == (b))
#include "scan_loops.h"

#if defined(__x86_64__)
#include <immintrin.h>

#define NAMED(name) name##_avx2
#define LABEL "avx2"
#define TARGET __attribute__((target("avx2,bmi,popcnt")))
#define WIDTH 8
#define IF_LESS(a, b, yes, no) _mm256_blendv_ps(no, yes, _mm256_cmp_ps(a, b, _CMP_LT_OQ))
#define MIN _mm256_min_ps
#define MAX _mm256_max_ps
#define SQRT _mm256_sqrt_ps
#define FLOOR _mm256_floor_ps
#define NEXT(a) _mm256_permutevar8x32_ps(a, _mm256_setr_epi32(1, 2, 3, 4, 5, 6, 7, 7))
#define GATHER(row, at) _mm256_i32gather_ps(row, (__m256i)(at), 4)
#define LEAST(a) ({ \
    Vec m_ = MIN(a, _mm256_permute2f128_ps(a, a, 1)); \
    m_ = MIN(m_, _mm256_permute_ps(m_, 0x4E)); \
    MIN(m_, _mm256_permute_ps(m_, 0xB1))[0]; })
#define LESS_BITS(a, b) _mm256_movemask_ps(_mm256_cmp_ps(a, b, _CMP_LT_OQ))
#define SAME_BITS(a, b) _mm256_movemask_ps((Vec)((a) == (b)))
#include "scan_loops.h"

#define NAMED(name) name##_avx512
#define LABEL "avx512"
#define TARGET __attribute__((target("avx512f,bmi,popcnt")))
#define WIDTH 16
#define IF_LESS(a, b, yes, no) _mm512_mask_blend_ps(_mm512_cmp_ps_mask(a, b, _CMP_LT_OQ), no, yes)
#define MIN _mm512_min_ps
#define MAX _mm512_max_ps
#define SQRT _mm512_sqrt_ps
#define FLOOR _mm512_floor_ps
#define NEXT(a) ((Vec)_mm512_alignr_epi32((__m512i)(a), (__m512i)(a), 1))
#define GATHER(row, at) _mm512_i32gather_ps((__m512i)(at), row, 4)
#define LEAST _mm512_reduce_min_ps
#define LESS_BITS(a, b) _mm512_cmp_ps_mask(a, b, _CMP_LT_OQ)
#define SAME_BITS(a, b) _mm512_cmpeq_epi32_mask((__m512i)(a), (__m512i)(b))
#include "scan_loops.h"
#endif

/* The scanners this machine can run, narrowest first; NULL past the last. */
static const Scanner *usable_scanner(int index) {
#if defined(__x86_64__)
    int avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi");
    if (index == 1 && avx2) return &scanner_avx2;
    if (index == 2 && avx2 && __builtin_cpu_supports("avx512f")) return &scanner_avx512;
#endif
    return index == 0 ? &scanner_portable : NULL;
}
