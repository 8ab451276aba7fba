;; The arrangements of racket/list, in Racket's order.

(%module racket/list)

(define (cartesian-product . lists)
  (for-each (lambda (items) (%check-list 'cartesian-product items)) lists)
  (foldr (lambda (items tails)
           (for*/list ([item (in-list items)] [tail (in-list tails)]) (cons item tail)))
         '(())
         lists))

(define (combinations items [size #f])
  (%check-list 'combinations items)
  (when size (%expect 'combinations exact-nonnegative-integer? size))
  (if size
      (let choose ([items items] [left (length items)] [size size] [chosen '()] [later '()])
        (cond [(= size 0) (cons (reverse chosen) later)]
              [(< left size) later]
              [else (choose (cdr items) (- left 1) (- size 1) (cons (car items) chosen)
                            (choose (cdr items) (- left 1) size chosen later))]))
      (let choose ([items (reverse items)] [chosen '()] [later '()])
        (if (null? items)
            (cons chosen later)
            (choose (cdr items) chosen (choose (cdr items) (cons (car items) chosen) later))))))

(define (permutations items)
  (%check-list 'permutations items)
  (let arrange ([items items] [chosen '()] [later '()])
    (if (null? items)
        (cons chosen later)
        (let pick ([before '()] [items items] [later later])
          (if (null? items)
              later
              (pick (cons (car items) before)
                    (cdr items)
                    (arrange (%reverse-onto before (cdr items)) (cons (car items) chosen)
                             later)))))))

;;; One at a time. A position is a list of indices, or #f at the end.

(define (%arrangements items first next reversed?)
  (let* ([all (list->vector items)] [item (lambda (index) (%slot all index))])
    (%make-sequence (lambda (self) first)
                    (lambda (at) at)
                    (if reversed?
                        (lambda (at) (foldl (lambda (index rest) (cons (item index) rest)) '() at))
                        (lambda (at) (map item at)))
                    next)))

;; Counts in binary: the indices are those of the bits that are set.
(define (%next-subset indices count)
  (let carry ([indices indices] [index 0])
    (cond [(= index count) #f]
          [(and (pair? indices) (= (car indices) index)) (carry (cdr indices) (+ index 1))]
          [else (cons index indices)])))

;; The indices fall, and the first is below `limit`.
(define (%next-combination indices limit)
  (cond [(null? indices) #f]
        [(< (+ (car indices) 1) limit) (cons (+ (car indices) 1) (cdr indices))]
        [else (let ([rest (%next-combination (cdr indices) (- limit 1))])
                (and rest (cons (+ (car rest) 1) rest)))]))

(define (in-combinations items [size #f])
  (let ([count (%check-list 'in-combinations items)])
    (when size (%expect 'in-combinations exact-nonnegative-integer? size))
    (if size
        (%arrangements items (and (<= size count) (range (- size 1) -1 -1))
                       (lambda (at) (%next-combination at count)) #t)
        (%arrangements items '() (lambda (at) (%next-subset at count)) #f))))

;; The pivot is the first index that is above the one before it. It changes places
;; with the greatest lesser one before it, and those are put in rising order.
(define (%next-permutation indices)
  (let find ([rising '()] [rest indices])
    (cond [(null? rest) #f]
          [(or (null? rising) (< (car rest) (car rising))) (find (cons (car rest) rising) (cdr rest))]
          [else
           (let swap ([rising rising])
             (if (and (pair? (cdr rising)) (< (cadr rising) (car rest)))
                 (cons (car rising) (swap (cdr rising)))
                 (cons (car rest) (append (cdr rising) (cons (car rising) (cdr rest))))))])))

(define (in-permutations items)
  (%arrangements items (range (%check-list 'in-permutations items)) %next-permutation #f))

;;; At random

;; Fisher and Yates's "inside-out" shuffle, which draws the numbers that Racket draws.
(define (shuffle items)
  (let ([result (make-vector (%check-list 'shuffle items) #f)])
    (for ([item (in-list items)] [index (in-naturals)])
      (let ([place (random (+ index 1))])
        (vector-set! result index (vector-ref result place))
        (vector-set! result place item)))
    (vector->list result)))
