;; Vectors.

(define (vector . elements) (list->vector elements))
(define (vector-immutable . elements) (%freeze! (list->vector elements)))
(define (make-vector size [fill 0]) (make-vector size fill))

(define (%vector-size who items) (%expect who vector? items) (vector-length items))

(define (vector->immutable-vector items)
  (%expect 'vector->immutable-vector vector? items)
  (if (immutable? items) items (%freeze! (vector-copy items))))

(define (vector-copy! target at source [start 0] [end (%vector-size 'vector-copy! source)])
  (vector-copy! target at source start end))

(define (vector->values items) (apply values (vector->list items)))

(define (build-vector size element)
  (%expect 'build-vector exact-nonnegative-integer? size)
  (%expect 'build-vector procedure? element "(exact-nonnegative-integer? . -> . any/c)")
  (let ([result (make-vector size 0)])
    (let loop ([index 0])
      (if (< index size)
          (begin (vector-set! result index (element index)) (loop (+ index 1)))
          result))))

(%module racket/vector)

(define (vector-copy items [start 0] [end (%vector-size 'vector-copy items)])
  (%subvector 'vector-copy items start end))
