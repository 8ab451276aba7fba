#lang racket
(require racket/control)
;; Live objects of every layout lie among dead ones, and point both ways, while full
;; collections slide them down. Sizes go past the 64 words that share their marks.
(define (settle) (collect-garbage) (for/fold ([junk #f]) ([turn 20]) (list turn)) (void))

(define (make-part n)
  (case (modulo n 7)
    [(0) (make-vector (modulo n 150) (list n))]
    [(1) (make-string (modulo n 300) (integer->char (+ 48 (modulo n 70))))]
    [(2) (let ([x (* n 0.5)] [items (list n n)]) (lambda () (cons x items)))]
    [(3) (expt 7 (modulo n 200))]
    [(4) (reset (list n (shift k (lambda () (k (/ n 3))))))]
    [(5) (string->symbol (format "name~a" n))]
    [else (range (modulo n 90))]))
(define (same? part n)
  (if (procedure? part) (equal? (part) ((make-part n))) (equal? part (make-part n))))

(struct node (number part [other #:mutable]))
(define (intact? at)
  (and (same? (node-part at) (node-number at))
       (same? (node-part (node-other at)) (node-number (node-other at)))))

;; The second is a large object, which stays where it is.
(for ([size '(400 140000)])
  (define nodes (make-vector size #f))
  (for ([round 6])
    (for ([index 400] #:when (or (= round 0) (= 0 (modulo index (+ round 1)))))
      (vector-set! nodes index (node (+ index (* round 401)) (make-part (+ index (* round 401))) #f)))
    (for ([index 400])
      (set-node-other! (vector-ref nodes index) (vector-ref nodes (modulo (* index 37) 400))))
    (settle)
    (display (for/sum ([index 400])
               (define at (vector-ref nodes index))
               (if (and (intact? at) (eq? (node-other at) (vector-ref nodes (modulo (* index 37) 400))))
                   (node-number at)
                   -1000000)))
    (display " "))
  (newline))

;; Values that wait on the stack move too.
(let descend ([n 300])
  (if (= n 0)
      (begin (settle) 0)
      (let* ([part (make-part n)] [below (descend (- n 1))])
        (if (same? part n) (+ below 1) below))))

;; A heap that only grows has full collections that move nothing, and then loses half.
(define kept (for/fold ([items '()]) ([n 400000]) (cons (box n) items)))
(set! kept (for/list ([item (in-list kept)] #:when (even? (unbox item))) item))
(settle)
(for/sum ([item (in-list kept)]) (unbox item))
