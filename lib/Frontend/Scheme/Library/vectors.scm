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

(define (vector->values items [start 0] [end (%vector-size 'vector->values items)])
  (apply values (vector->list (%subvector 'vector->values items start end))))

(define (build-vector size element)
  (%expect 'build-vector exact-nonnegative-integer? size)
  (%expect 'build-vector procedure? element "(exact-nonnegative-integer? . -> . any/c)")
  (%tabulate (index size) (element index)))

;; The draft's last slot counts what it holds. A continuation that is resumed a
;; second time finds it too high, and goes on in a copy.
(define-syntax-rule (%tabulate (index size) element)
  (let loop ([draft (make-vector (+ size 1) 0)] [index 0])
    (if (< index size)
        (let* ([value element]
               [draft (if (eq? (%slot draft size) index) draft (vector-copy draft))])
          (%set-slot! draft index value)
          (%set-slot! draft size (+ index 1))
          (loop draft (+ index 1)))
        (vector-copy draft 0 size))))

(%module racket/vector)

(define (vector-copy items [start 0] [end (%vector-size 'vector-copy items)])
  (%subvector 'vector-copy items start end))

(define (vector-empty? items) (eq? (%vector-size 'vector-empty? items) 0))

(define (vector-append . vectors)
  (let ([result (make-vector (for/sum ([items (in-list vectors)])
                               (%vector-size 'vector-append items)))])
    (for/fold ([start 0] #:result result) ([items (in-list vectors)])
      (vector-copy! result start items)
      (+ start (vector-length items)))))

;; The arguments are indices and values, in turn.
(define (vector-set*! items . changes)
  (for-each (lambda (change) (vector-set! items (car change) (cdr change)))
            (%pair-up 'vector-set*! changes)))

;;; Prefixes and suffixes

(define (%split-index who items count from-right?)
  (let ([size (%vector-size who items)])
    (%expect who exact-nonnegative-integer? count)
    (when (> count size) (raise-range-error who "vector" "" count items 0 size))
    (if from-right? (- size count) count)))

(define (vector-take items count) (vector-copy items 0 (%split-index 'vector-take items count #f)))
(define (vector-drop items count) (vector-copy items (%split-index 'vector-drop items count #f)))

(define (vector-take-right items count)
  (vector-copy items (%split-index 'vector-take-right items count #t)))

(define (vector-drop-right items count)
  (vector-copy items 0 (%split-index 'vector-drop-right items count #t)))

(define (vector-split-at items count)
  (let ([index (%split-index 'vector-split-at items count #f)])
    (values (vector-copy items 0 index) (vector-copy items index))))

(define (vector-split-at-right items count)
  (vector-split-at items (%split-index 'vector-split-at-right items count #t)))

;;; Mapping and filtering

(define (%common-size who procedure vectors)
  (%expect who procedure? procedure)
  (let ([size (%vector-size who (car vectors))])
    (for ([items (in-list (cdr vectors))])
      (unless (eq? (%vector-size who items) size)
        (%contract-fault "~a: all vectors must have same size; given ~e and ~e"
                         who (car vectors) items)))
    size))

(define (%column vectors index) (map (lambda (items) (vector-ref items index)) vectors))

(define vector-map
  (case-lambda
    [(procedure items)
     (let ([size (%common-size 'vector-map procedure (list items))])
       (%tabulate (index size) (procedure (vector-ref items index))))]
    [(procedure items . more)
     (let* ([vectors (cons items more)] [size (%common-size 'vector-map procedure vectors)])
       (%tabulate (index size) (apply procedure (%column vectors index))))]))

(define (vector-map! procedure . vectors)
  (for ([index (in-range (%common-size 'vector-map! procedure vectors))])
    (vector-set! (car vectors) index (apply procedure (%column vectors index))))
  (car vectors))

(define (vector-count test? . vectors)
  (for/sum ([index (in-range (%common-size 'vector-count test? vectors))])
    (if (apply test? (%column vectors index)) 1 0)))

(define (%vector-filter who test? items wanted)
  (%expect-callback who test? 1)
  (%expect who vector? items)
  (list->vector (for/list ([item (in-vector items)] #:when (if (test? item) wanted (not wanted)))
                  item)))

(define (vector-filter keep? items) (%vector-filter 'vector-filter keep? items #t))
(define (vector-filter-not skip? items) (%vector-filter 'vector-filter-not skip? items #f))

;;; Searching and sorting

(define (%vector-index who value items same?)
  (for/first ([index (in-range (%vector-size who items))]
              #:when (same? value (vector-ref items index)))
    index))

(define (vector-member value items) (%vector-index 'vector-member value items equal?))
(define (vector-memv value items) (%vector-index 'vector-memv value items eqv?))
(define (vector-memq value items) (%vector-index 'vector-memq value items eq?))

(define (%vector-extremum who better? measure items)
  (define (measure-real item)
    (let ([score (measure item)])
      (unless (real? score) (raise-result-error who "real?" score))
      score))
  (%expect who procedure? measure "(any/c . -> . real?)")
  (unless (and (vector? items) (> (vector-length items) 0))
    (%argument-error who "(and/c vector? (lambda (v) (positive? (vector-length v))))" items))
  (for/fold ([best (vector-ref items 0)] [record (measure-real (vector-ref items 0))] #:result best)
            ([index (in-range 1 (vector-length items))])
    (let* ([item (vector-ref items index)] [score (measure-real item)])
      (if (better? score record) (values item score) (values best record)))))

(define (vector-argmin measure items)
  (%vector-extremum 'vector-argmin (lambda (a b) (< a b)) measure items))

(define (vector-argmax measure items)
  (%vector-extremum 'vector-argmax (lambda (a b) (> a b)) measure items))

(define (vector-sort items less? [start 0] [end #f] #:key [key #f] #:cache-keys? [cache-keys? #f])
  (let ([part (%subvector 'vector-sort items start (or end (%vector-size 'vector-sort items)))])
    (list->vector (sort (vector->list part) less? #:key key #:cache-keys? cache-keys?))))

;; As in Racket, a range that is in order already is not copied. A bad argument is left
;; for the sort to report.
(define (%in-order? items less? start end key)
  (and (not (immutable? items)) (fixnum? start) (fixnum? end) (<= 0 start end (vector-length items))
       (procedure? less?)
       (for/and ([index (in-range (+ start 1) end)])
         (let ([later (vector-ref items index)] [earlier (vector-ref items (- index 1))])
           (not (if key (less? (key later) (key earlier)) (less? later earlier)))))))

(define (vector-sort! items less? [start 0] [end #f] #:key [key #f] #:cache-keys? [cache-keys? #f])
  (define size (%vector-size 'vector-sort! items))
  (unless (and (not (and key cache-keys?)) (%in-order? items less? start (or end size) key))
    (vector-copy! items start
                  (vector-sort items less? start end #:key key #:cache-keys? cache-keys?))))
